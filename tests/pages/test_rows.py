from app.live.rows import without_repeats


def test_only_rows_that_are_the_same_to_the_letter_become_stubs():
    shown = '<ol><li id="a"><b>Red</b></li><li id="b"><b>Yellow</b></li></ol>'
    html = '<ol><li id="b"><b>Red</b></li><li id="c">New</li><li id="a"><b>Red</b></li></ol>'
    expected = '<ol><li id="b"><b>Red</b></li><li id="c">New</li><li id="a" data-same></li></ol>'
    assert without_repeats(shown, html) == expected


def test_a_row_that_holds_rows_is_sent_with_its_own_content():
    html = '<li id="load">Medic 1<ul><li id="a">A1</li></ul>Tail</li>'
    assert without_repeats(html, html) == '<li id="load">Medic 1<ul><li id="a" data-same></li></ul>Tail</li>'
