// Package picture draws packings of one to three axes: as an SVG sheet to print, and as one
// offline HTML page on which a load can be turned and stepped through. Both are streamed.
//
// It uses no template package, which would add to the start-up time of every command.
// Users' text reaches the markup through one function, [escape.Markup], and the script only as JSON.
package picture
