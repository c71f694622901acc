import pytest


def relations(document):
    return [(r.source, *r.place[1:]) for r in document.relations]


@pytest.mark.parametrize(
    "code",
    [
        "Typed so:\n\n    $$ 1 = 2 $$",
        "Typed so:\n\n\t$$ 1 = 2 $$",
        "- a list\n\n      $$ 1 = 2 $$",
        "````\n```\n$$ 1 = 2 $$\n```\n````",
        "Typed ``` $$ 1 = 2 $$ ``` or `$$ 1 =\n2 $$`.",
        "<pre>\n\n$$ 1 = 2 $$\n</pre>",
        "Hidden <!-- from\n\nthe reader $$ 1 = 2 $$ -->",
        r"It costs \$\$ 1 = 2 \$\$.",
    ],
)
def test_code_and_comments_hold_no_mathematics(read, code):
    assert [r.source for r in read(f"{code}\n\n$$ a = b $$", "a.md").relations] == ["a = b"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. First\n\n    $$ a = b $$", ("a = b", 3, 10)),
        ("!!! note\n\n    $$ a = b $$", ("a = b", 3, 10)),
        ("[^1]: A note\n\n    $$ a = b $$", ("a = b", 3, 10)),
        ("Term\n\n:   Its meaning\n\n    $$ a = b $$", ("a = b", 5, 10)),
        ("<div>\n$$ a = b $$\n</div>", ("a = b", 2, 6)),
        ("So $$\na\n=\nb\n- c\n+ d\n$$ and on.", ("a = b-c+d", 3, 1)),
        ("$$\na\n\n    = b\n$$", ("a = b", 4, 5)),
        ("$$\na\n> b\n$$", ("a > b", 3, 1)),
        ("> > $$\n> > a\n> > = b\n> > $$", ("a = b", 3, 5)),
        ("> ```math\n> a = b\n> ```", ("a = b", 2, 5)),
        ("\\begin{align}\na &= b\n- c\n\\end{align}", ("a = b-c", 2, 4)),
        ("So\n\\[\na = b\n\\]", ("a = b", 3, 3)),
        ("\\newcommand{\\x}{b}\n$$ a = \\x $$\n---", ("a = b", 2, 6)),
        ("| x | $$ a = b $$ |\n|---|---|", ("a = b", 1, 12)),
    ],
)
def test_a_display_is_found_in_its_place(read, text, expected):
    assert relations(read(text, "a.md")) == [expected]
