package grammar

import (
	"reflect"
	"testing"
)

// eachEdit makes every small change to the exported fields under v in turn. It calls
// check while the change holds.
func eachEdit(v reflect.Value, path string, check func(path string)) {
	try := func(edit func()) {
		was := reflect.New(v.Type()).Elem()
		was.Set(v)
		edit()
		check(path)
		v.Set(was)
	}
	switch {
	case v.Type() == reflect.TypeFor[*File](): // an import has a fingerprint of its own
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() {
				eachEdit(v.Field(i), path+"."+field.Name, check)
			}
		}
	case v.Kind() == reflect.Pointer && v.IsNil():
		try(func() { v.Set(reflect.New(v.Type().Elem())) })
	case v.Kind() == reflect.Pointer:
		try(v.SetZero)
		eachEdit(v.Elem(), path, check)
	case v.Kind() == reflect.Slice:
		try(func() { v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem()))) })
		for i := range v.Len() {
			eachEdit(v.Index(i), path, check)
		}
	case v.Kind() == reflect.String:
		try(func() { v.SetString(v.String() + "x") })
	case v.Kind() == reflect.Bool:
		try(func() { v.SetBool(!v.Bool()) })
	case v.CanInt():
		try(func() { v.SetInt(v.Int() + 1) })
	default:
		try(func() { v.SetUint(v.Uint() + 2) })
	}
}

func TestEveryEditIsNoticed(t *testing.T) {
	for lang, text := range map[Language]string{
		BF:     "a+[-[]]",
		Pipe:   "a+[(#)]",
		AsPL:   "+[k,+,2][j,-1][# a]",
		Dhstix: "| |||a|| ||||| ||| ||",
		PF:     "* a\n~(>$;.):2",
	} {
		f := parse(t, lang, text)
		eachEdit(reflect.ValueOf(f.Tree).Elem(), lang.String(), func(path string) {
			if f.isNormal() {
				t.Errorf("a change of %s is not noticed", path)
			}
		})
		if !f.isNormal() {
			t.Errorf("%v counts as edited after each edit was undone", lang)
		}
	}
}

func TestCycleInAParsedTreeIsRefused(t *testing.T) {
	f := parse(t, BF, "[]")
	loop := f.Tree.(*BFTree).Items[0].Loop
	loop.Body = []BFItem{{Loop: loop}, {Loop: loop}}
	if _, err := f.Normalize(); err == nil {
		t.Error("no error")
	}
	for token := range f.Tokens() {
		t.Fatalf("it has the token %+v", token)
	}
}
