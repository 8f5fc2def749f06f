package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// parts are what excelize's reader of rows does not tell: where each sheet lies, and each style's number format.
type parts struct {
	files    map[string]*zip.File // by their names in lower case
	sheets   map[string]string    // the file of each sheet
	formats  []numberFormat       // by style
	strings  int                  // how many are shared
	from1904 bool                 // dates count from that year
}

func partName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

func newDecoder(text io.Reader) *xml.Decoder {
	decoder := xml.NewDecoder(text)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		code, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return code.NewDecoder().Reader(input), nil
	}
	return decoder
}

func (p *parts) open(name string) (io.ReadCloser, error) {
	file := p.files[name]
	if file == nil {
		return nil, fmt.Errorf("its part %s is missing", name)
	}
	return file.Open()
}

// decodePart reads a part to its end, where the archive's checksum is checked.
func decodePart[T relationships | workbook | styleSheet | sharedStrings](p *parts, name string) (content T, err error) {
	text, err := p.open(name)
	if err != nil {
		return content, err
	}
	defer text.Close()
	if err := newDecoder(text).Decode(&content); err != nil {
		return content, fmt.Errorf("%s: %w", name, err)
	}
	_, err = io.Copy(io.Discard, text)
	return content, err
}

type relationships struct {
	Links []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:",attr"`
		Target string `xml:",attr"`
	} `xml:"Relationship"`
}

type workbook struct {
	Properties struct {
		From1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name string `xml:"name,attr"`
		Link string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

type styleSheet struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

type sharedStrings struct {
	Items []struct{} `xml:"si"`
}

// linksOf returns the files that a part links to, by each link's id and by the last word of its type.
func (p *parts) linksOf(name string) (map[string]string, error) {
	folder, base := path.Split(name)
	list, err := decodePart[relationships](p, folder+"_rels/"+base+".rels")
	targets := map[string]string{}
	for _, link := range list.Links {
		target, absolute := strings.CutPrefix(partName(link.Target), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		targets[link.ID] = target
		targets[path.Base(link.Type)] = target
	}
	return targets, err
}

func readParts(archive *zip.Reader) (*parts, error) {
	p := &parts{files: map[string]*zip.File{}, sheets: map[string]string{}}
	for _, file := range archive.File {
		p.files[partName(file.Name)] = file
	}
	top, err := p.linksOf("")
	if err != nil {
		return nil, err
	}
	book, err := decodePart[workbook](p, top["officeDocument"])
	if err != nil {
		return nil, err
	}
	links, err := p.linksOf(top["officeDocument"])
	if err != nil {
		return nil, err
	}
	p.from1904 = book.Properties.From1904 == "1" || book.Properties.From1904 == "true"
	for _, sheet := range book.Sheets {
		p.sheets[sheet.Name] = links[sheet.Link]
	}
	if name := cmp.Or(links["sharedStrings"], "xl/sharedstrings.xml"); p.files[name] != nil {
		shared, err := decodePart[sharedStrings](p, name)
		if err != nil {
			return nil, err
		}
		p.strings = len(shared.Items)
	}
	if name := links["styles"]; p.files[name] != nil {
		styles, err := decodePart[styleSheet](p, name)
		if err != nil {
			return nil, err
		}
		p.formats = styles.numberFormats()
	}
	return p, nil
}
