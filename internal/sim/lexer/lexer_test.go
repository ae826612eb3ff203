package lexer

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// show writes each token after a letter for its kind, and @ in an attribute or # in a directive.
func show(text string) string {
	var tokens []string
	for t := range All(text) {
		tokens = append(tokens, fmt.Sprintf("%s%c:%s", []string{"", "@", "#"}[t.Place], "oweydmirsc"[t.Kind], t.Text))
	}
	return strings.Join(tokens, " ")
}

// In these a ´ stands for a backtick.
var examples = [][2]string{
	{"a_1$ $clog2 $ _", "w:a_1$ y:$clog2 y:$ w:_"},
	{"a // b /* c\nd /* e // \n f */ g /*/ h", "w:a c:// b /* c w:d c:/* e // \n f */ w:g c:/*/ h"},
	{`\a//b \c"d \e/*f g \module` + "\t;", `e:\a//b e:\c"d e:\e/*f w:g e:\module o:;`},
	{`"a \" // b" "\\" c ""`, `s:"a \" // b" s:"\\" w:c s:""`},
	{"\"a\\\nb\" \"c\\\r\nd\" \"open\ne", "s:\"a\\\nb\" s:\"c\\\r\nd\" s:\"open w:e"},
	{`"""a "b"` + "\n" + `\""" // """ c """open` + "\nd", `s:"""a "b"` + "\n" + `\""" // """ w:c s:"""open` + "\nd"},
	{"12 1_0 8'hF_f 4 'sb 1x?z 'd9 '0 'z 2'b12", "i:12 i:1_0 i:8'hF_f i:4 'sb 1x?z i:'d9 i:'0 i:'z i:2'b1 i:2"},
	{"8'(a) '{1} 8'h´V", "i:8 o:' o:( w:a o:) o:' o:{ i:1 o:} i:8 o:' w:h m:´V"},
	{"1.5 1e3 2.5E-3 10ns 1.5us 1step 1.a 2else 3nsx", "r:1.5 r:1e3 r:2.5E-3 r:10ns r:1.5us r:1step i:1 o:. w:a i:2 w:else i:3 w:nsx"},
	{"a<<<=b<=-c!==d|->e[f+:g]::.*~^é\xff", "w:a o:<<<= w:b o:<= o:- w:c o:!== w:d o:|-> w:e o:[ w:f o:+: w:g o:] o::: o:.* o:~^ o:é o:\xff"},
	{`(* a = "*)" *) b`, `@o:(* @w:a @o:= @s:"*)" @o:*) w:b`},
	{"@(*) @(* ) (*a*)", "o:@ o:( o:* o:) o:@ o:( o:* o:) @o:(* @w:a @o:*)"},
	{"(*a*) (* open", "@o:(* @w:a @o:*) o:( o:* w:open"},
	{"´ifdef /**/ A b ´else ´B ´endif", "#d:´ifdef #c:/**/ #w:A w:b #d:´else m:´B #d:´endif"},
	{"´elsif (A && (B)) c ´undef ;", "#d:´elsif #o:( #w:A #o:&& #o:( #w:B #o:) #o:) w:c #d:´undef o:;"},
	{"´timescale 1ns/1 ps\na", "#d:´timescale #r:1ns #o:/ #i:1 #w:ps w:a"},
	{"´define A b \\\r\n c // d \\\n ´ifdef e /*\n*/ f\ng", "#d:´define #w:A #w:b #o:\\ #w:c #c:// d \\ #d:´ifdef #w:e #c:/*\n*/ #w:f w:g"},
	{`´define S(x) ´"x ´\´" //´" a´´x`, `#d:´define #w:S #o:( #w:x #o:) #s:´"x ´\´" //´" #w:a #o:´´ #w:x`},
	{"´define H 8'h\nassign", "#d:´define #w:H #i:8 #o:' #w:h w:assign"},
}

var backticks = strings.NewReplacer("´", "`")

func TestTokens(t *testing.T) {
	for _, e := range examples {
		if got, want := show(backticks.Replace(e[0])), backticks.Replace(e[1]); got != want {
			t.Errorf("%q\ngot  %q\nwant %q", e[0], got, want)
		}
	}
}

func TestNamesAndStrings(t *testing.T) {
	var got []string
	for token := range Code("a \\b+c $d /* e */ \"f\\\"\" \"\"\"g\"\"\" `\"h`\" \"\" \"open") {
		got = append(got, token.Name()+"|"+token.Unquoted())
	}
	if want := []string{"a|", "b+c|", "|", `|f\"`, "|g", "|h", "|", "|open"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLexingAllocatesNothing(t *testing.T) {
	text, tokens := builtinRTL(t), 0
	if n := testing.AllocsPerRun(1, func() {
		for range All(text) {
			tokens++
		}
	}); n > 0 || tokens == 0 {
		t.Errorf("%v allocations for %d tokens", n, tokens)
	}
}

func FuzzTokens(f *testing.F) {
	for _, e := range examples {
		f.Add(backticks.Replace(e[0]))
	}
	f.Fuzz(func(t *testing.T, text string) {
		const white = " \t\n\r\f\v"
		tokens, end := slices.Collect(All(text)), 0
		for _, token := range tokens {
			if token.Text == "" || text[token.Start:token.End()] != token.Text || strings.Trim(text[end:token.Start], white) != "" {
				t.Fatalf("%+v does not follow offset %d", token, end)
			}
			if end = token.End(); token.Line != 1+strings.Count(text[:token.Start], "\n") {
				t.Fatalf("%+v has the wrong line", token)
			}
			if token.Kind != Symbol { // The marks of an attribute need each other.
				if alone := slices.Collect(All(token.Text)); len(alone) != 1 || alone[0].Kind != token.Kind || alone[0].Unquoted() != token.Unquoted() {
					t.Fatalf("%+v alone is %+v", token, alone)
				}
			}
		}
		if strings.Trim(text[end:], white) != "" {
			t.Fatalf("%q is left over", text[end:])
		}

		// Nothing that a comment, a string or an escaped name holds can reach the code after it.
		flat := strings.Map(func(r rune) rune { return max(r, '!') }, text)
		for _, holder := range []string{
			"//" + flat, "/*" + strings.ReplaceAll(text, "*/", "* /") + "*/", `\a` + flat,
			`"a` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", "\\\n").Replace(text) + `"`,
		} {
			after := slices.Collect(All(holder + "\n" + text))[1:]
			if !slices.EqualFunc(after, tokens, func(a, b Token) bool { return a.Text == b.Text && a.Kind == b.Kind && a.Place == b.Place }) {
				t.Fatalf("after %q the tokens are %+v, and alone %+v", holder, after, tokens)
			}
		}

		code := slices.DeleteFunc(slices.Clone(tokens), func(token Token) bool { return token.Kind == Comment })
		if got := slices.Collect(Code(text)); !slices.Equal(got, code) {
			t.Fatalf("the code is %+v, want %+v", got, code)
		}
		if left := Replace(text, func(Token) string { return "" }); strings.Trim(left, white) != "" {
			t.Fatalf("%q is left without the tokens", left)
		}
	})
}

func builtinRTL(t testing.TB) string {
	paths, _ := filepath.Glob("../../../rtl/*/*.sv")
	var all []byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, text...)
	}
	return string(all)
}

func BenchmarkAll(b *testing.B) {
	text := builtinRTL(b)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		for range All(text) {
		}
	}
}
