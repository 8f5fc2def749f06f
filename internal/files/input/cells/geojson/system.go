package geojson

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dualfit/dualfit/internal/files/input/jsontext"
)

// A System is what a file's coordinates mean. RFC 7946 knows only longitude and latitude,
// but the specification of 2008 let a "crs" name another, and GDAL still writes that.
type System struct {
	// Name is like "EPSG:3857". It is empty for longitude and latitude.
	Name string
	// FitsGlobe says that every place could be a longitude and a latitude.
	FitsGlobe bool
}

// laterDegreeCodes are the geographic systems in wide use that EPSG numbers outside 4000 to 4999:
// those of North America, Italy, Japan, Australia and the ITRF.
var laterDegreeCodes = []int{6318, 6668, 6706, 7844, 8252, 9000}

func systemOf(crs jsontext.Value, fitsGlobe bool) System {
	if crs.Kind() == jsontext.Null {
		return System{FitsGlobe: fitsGlobe}
	}
	name := nameOf(crs)
	code := 0
	if found := regexp.MustCompile(`(?i)EPSG.*\D(\d{4,6})\D*$`).FindStringSubmatch(name); found != nil {
		code, _ = strconv.Atoi(found[1])
		name = "EPSG:" + found[1]
	}
	isWGS84 := code == 4326 || code == 4979 || regexp.MustCompile(`(?i)(CRS|WGS)[: ]?(84|83|27)h?$`).MatchString(name)
	// A few projected systems have codes among the geographic ones, but their numbers are far larger than degrees.
	if isWGS84 || fitsGlobe && (code/1000 == 4 || slices.Contains(laterDegreeCodes, code)) {
		name = ""
	}
	return System{Name: name, FitsGlobe: fitsGlobe}
}

func nameOf(crs jsontext.Value) string {
	properties := crs.Get("properties")
	if code := properties.Get("code"); code.Kind() != jsontext.Null {
		return "EPSG:" + string(code.Text())
	}
	for _, name := range []jsontext.Value{crs, properties.Get("name"), properties.Get("href")} {
		if text := strings.TrimSpace(string(name.Text())); name.Kind() == jsontext.String && text != "" {
			return text
		}
	}
	return "a system without a name"
}
