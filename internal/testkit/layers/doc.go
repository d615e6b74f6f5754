// Package layers holds only a test, which checks that the project's imports point one way.
package layers
