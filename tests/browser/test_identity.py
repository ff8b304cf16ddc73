from playwright.sync_api import expect

from tests.support.browser import button, dialog, expect_counts, fill, press, visit

SEARCH = "Find by tag, name or description"


def test_a_responder_finds_names_retags_merges_separates_and_splits_from_a_phone(incident, devices):
    incident.patient("red", tag="100231", name="Tést Name", name_source="belongings", description="Female")
    incident.patient("green", tag="100213", description="Male, blue coat")
    phone = visit(devices.join(incident, "medical", (360, 740)), f"/incidents/{incident.id}/triage")
    opened = dialog(phone)
    rows = opened.locator("#found li:visible")

    press(phone, "Find, re-triage")
    for text, shown in (("MALE", "100213 Green Looks like 100231"), ("name test", "Tést Name Unconfirmed")):
        fill(opened, {SEARCH: text})
        expect(rows).to_contain_text([shown])
        expect(opened.get_by_role("status")).to_have_text("1 match. Check the whole tag.")
    phone.keyboard.press("Enter")
    rows.get_by_role("button").click()
    press(opened, "Confirm name")
    expect(opened.locator("#identity")).to_contain_text("Tést Name Confirmed from belongings")
    opened.get_by_text("Tag, injuries and details").click()
    fill(opened, {"Name": "Other Name"})
    press(opened, "Save details")
    expect(opened.locator("#identity")).to_contain_text("Other Name Unconfirmed source not recorded")

    opened.get_by_text("Lost tag, merge or split").click()
    fill(opened, {"New tag": "A7"})
    press(opened, "Replace tag")
    expect(opened.locator("#identity")).to_contain_text("Was 100231")
    press(opened, "Entered twice: merge")
    rows.get_by_role("button").click()
    expect(opened.get_by_role("columnheader")).to_have_text(["A7", "100213"])
    assert opened.evaluate("each => each.scrollWidth <= each.clientWidth")
    press(opened, "Merge, keep 100213")
    expect_counts(phone, red=1)

    press(opened, "Separate the merge", "Separate into two people")
    expect_counts(phone, red=1, green=1)
    expect(opened.locator("h2")).to_have_text("Patient A7")
    press(opened.locator("#retriage"), "Yellow")
    expect_counts(phone, yellow=1, green=1)
    opened.get_by_text("Lost tag, merge or split").click()
    press(opened, "Two people: split")
    opened.get_by_role("checkbox", name="Yellow").check()
    button(opened, "Split the record").click()
    expect_counts(phone, red=1, yellow=1, green=1)
