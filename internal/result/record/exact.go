package record

// A field that holds a degree has it as a sum of terms, which only a staircase is. So a record
// with sloped degrees has them in steps, and one more field, which maps the steps to the degrees.

import (
	"bytes"
	"encoding/json"
	"reflect"

	"bfdverify/fd"
)

const exactKey = `"exact":`

// AppendRecord appends the JSON object that encode makes of a record, with its sloped degrees
// in steps and their exact forms in a last field.
func AppendRecord[T any](dst []byte, record *T, encode func([]byte, *T) []byte) []byte {
	b := encode(dst, record)
	if !mayBeSloped(b[len(dst):]) {
		return b
	}
	steps := stepsOf(degreesIn(record))
	if len(steps) == 0 {
		return b
	}
	exact := make(map[fd.Degree]fd.Degree, len(steps))
	for d, stepped := range steps {
		exact[stepped] = d
	}
	b = encode(b[:len(dst)], replaced(record, steps))
	b = append(b[:len(b)-1], ","+exactKey...)
	return append(AppendValue(b, exact), '}')
}

// mayBeSloped spares other records the reflection. Most have no bracket at all.
func mayBeSloped(data []byte) bool {
	if bytes.IndexByte(data, '(') < 0 {
		return false
	}
	return bytes.Contains(data, []byte(`"tri(`)) || bytes.Contains(data, []byte(`"trap(`)) || bytes.Contains(data, []byte(`"poly(`))
}

// unmarshalRecord reads what [AppendRecord] wrote, with its degrees exact again.
func unmarshalRecord[T any](data []byte, record *T) error {
	err := json.Unmarshal(data, record)
	if err != nil || !bytes.Contains(data, []byte(exactKey)) {
		return err
	}
	var forms struct {
		Exact map[fd.Degree]fd.Degree `json:"exact"`
	}
	err = json.Unmarshal(data, &forms)
	*record = *replaced(record, forms.Exact)
	return err
}

// UnmarshalJSON restores the exact degrees.
func (r *Result) UnmarshalJSON(data []byte) error {
	type fields Result
	return unmarshalRecord(data, (*fields)(r))
}

// UnmarshalJSON restores the exact degrees.
func (d *Details) UnmarshalJSON(data []byte) error {
	type fields Details
	return unmarshalRecord(data, (*fields)(d))
}

// UnmarshalJSON restores the exact degrees.
func (v *Violator) UnmarshalJSON(data []byte) error {
	type fields Violator
	return unmarshalRecord(data, (*fields)(v))
}

// degreesIn returns the degrees of a record. Those that are fields of one struct, as the two
// sides of a condition are, make one group.
func degreesIn[T any](record *T) [][]fd.Degree {
	var groups [][]fd.Degree
	positions := map[int]int{}
	c := copier{replace: func(d fd.Degree, owner int) fd.Degree {
		i, known := positions[owner]
		if !known || owner == noOwner {
			i = len(groups)
			positions[owner] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], d)
		return d
	}}
	c.detach(reflect.ValueOf(&record).Elem(), noOwner)
	return groups
}

// replaced returns a copy of a record, with some of its degrees replaced.
func replaced[T any](record *T, by map[fd.Degree]fd.Degree) *T {
	c := copier{replace: func(d fd.Degree, _ int) fd.Degree {
		other, found := by[d]
		if found {
			return other
		}
		return d
	}}
	c.detach(reflect.ValueOf(&record).Elem(), noOwner)
	return record
}

// A copier copies a record. It finds degrees by their type, so a name that looks like one is left alone.
type copier struct {
	// replace takes a degree, and a number for the struct of which it is a field.
	replace func(d fd.Degree, owner int) fd.Degree
	structs int
}

// noOwner is the owner of an element of a list or a map.
const noOwner = 0

// detach sets v to a deep copy of itself, as far as JSON shows it.
func (c *copier) detach(v reflect.Value, owner int) {
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() {
			v.Set(c.copyOf(v.Elem(), owner).Addr())
		}
	case reflect.Slice:
		if v.Len() > 0 {
			list := reflect.MakeSlice(v.Type(), v.Len(), v.Len())
			reflect.Copy(list, v)
			for i := range list.Len() {
				c.detach(list.Index(i), noOwner)
			}
			v.Set(list)
		}
	case reflect.Map:
		if v.Len() > 0 {
			entries := reflect.MakeMapWithSize(v.Type(), v.Len())
			for key, value := range v.Seq2() {
				entries.SetMapIndex(key, c.copyOf(value, noOwner))
			}
			v.Set(entries)
		}
	case reflect.Struct:
		c.detachStruct(v, owner)
	}
}

func (c *copier) copyOf(v reflect.Value, owner int) reflect.Value {
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	c.detach(copied, owner)
	return copied
}

func (c *copier) detachStruct(v reflect.Value, owner int) {
	switch s := v.Addr().Interface().(type) {
	case *fd.Degree:
		*s = c.replace(*s, owner)
	case *Properties:
		s.entries = append([]entry(nil), s.entries...)
		for _, o := range s.All() {
			c.detach(reflect.ValueOf(o).Elem(), noOwner)
		}
	default:
		c.structs++
		self := c.structs
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				c.detach(v.Field(i), self)
			}
		}
	}
}
