"""What a board loads is small, is kept until it changes, and can be had without a socket."""

import re

import pytest

from app.paths import STATIC
from app.routes.static_files import edition, modules
from app.routes.static_files.edition import Edition
from tests.support.server import open_socket

GZIP = {"Accept-Encoding": "gzip"}


def panels_in(message):
    return re.findall(r'hx-target="#panel-(\w+)"', message)


def test_a_page_names_few_files_and_each_is_compressed_and_kept_for_good(incident, admin):
    page = admin.get(f"/incidents/{incident.id}/triage", headers=GZIP)
    assert (page.headers["content-encoding"], page.headers["cache-control"]) == ("gzip", "no-store")
    files = re.findall(r'(?:src|href)="(/static/[^"]+\.(?:js|css))"', page.text)
    assert 0 < len(files) <= 7
    for address in files:
        answer = admin.get(address, headers=GZIP)
        assert "immutable" in answer.headers["cache-control"], address
        assert answer.num_bytes_downloaded < len(answer.content), address


def test_a_plain_or_outdated_address_still_works_and_is_not_kept(admin):
    for address in ("/static/css/base.css", "/static/v-0123abcd/css/base.css"):
        answer = admin.get(address)
        assert (answer.content, answer.headers["cache-control"]) == (
            (STATIC / "css" / "base.css").read_bytes(),
            "no-cache",
        )
        assert admin.get(address, headers={"If-None-Match": answer.headers["etag"]}).status_code == 304
    for missing in ("/static/css/base+none.css", "/static/%2e%2e/pyproject.toml", "/static/js"):
        assert admin.get(missing).status_code == 404, missing


def test_any_change_to_a_file_or_a_template_is_a_new_version():
    files = {"/static/js/a.js": b"let a;"}
    changed = (Edition(files), Edition({"/static/js/a.js": b"let b;"}), Edition(files, b"<p>"))
    assert len({each.version for each in changed}) == 3
    assert Edition(dict(files)).version == changed[0].version


def test_an_answer_that_holds_a_secret_is_not_compressed(incident, admin):
    made = incident.post("/invitations", role="triage")
    answer = admin.get(f"/incidents/{incident.id}/dialogs/invitation/{made['id']}", headers=GZIP)
    assert made["code"] in answer.text
    assert "content-encoding" not in answer.headers


def test_a_poll_and_a_socket_bring_only_the_panels_that_the_page_lacks(incident, admin):
    path = f"/incidents/{incident.id}/transportation"
    have = re.search(r'data-panels="([^"]+)"', admin.get(path).text)[1]
    assert "loads" in panels_in(admin.get(f"{path}/live").text)
    incident.patient("red")

    with open_socket(admin, f"{path}/live?have={have}") as socket:
        for message in (admin.get(f"{path}/live?have={have}").text, socket.recv(30)):
            assert "waiting" in panels_in(message)
            assert "loads" not in panels_in(message)
            assert f'data-sequence="{incident.sequence}"' in message


def test_a_page_of_the_first_release_is_sent_the_script_that_reloads_it(incident, server, admin):
    path = f"/incidents/{incident.id}/triage/live"
    for address, origin, sent in (
        (path, server.url, True),
        (f"{path}?have=", server.url, False),
        (path, None, False),
    ):
        with open_socket(admin, address, origin=origin) as socket:
            assert ("upgrading.js" in socket.recv(30)) == sent


def test_every_script_can_be_joined():
    files = edition.current()
    assert all(files.file(address).content for address in files.scripts)


def joined(**sources):
    read = {f"/{name}.js": modules.read(f"/{name}.js", text.encode()) for name, text in sources.items()}
    return modules.joined(read, "/a.js", "/a.js")


def test_joining_drops_comments_and_leaves_text_alone():
    code = joined(
        a='import { x as y } from "./b.js"; // gone\nconsole.log(y, "// kept", `  ${y}\n  /* kept */`);',
        b="/** gone */\nexport const x = /a\\/\\/b/;",
    )
    assert "gone" not in code
    assert '"// kept", `  ${y}\n  /* kept */`' in code
    assert code.index("const x = /a\\/\\/b/;") < code.index("const {x: y}")


@pytest.mark.parametrize(
    ("a", "b", "why"),
    [
        ('import { x } from "./b.js";', "export let x;", "exports the variable `x`"),
        ('import { y } from "./b.js";', "export const x = 1;", "which /b.js does not export"),
        ('import "./b.js";', 'import "./a.js";', "imported in a circle"),
        ('import "./c.js";', "", "which is not there"),
        ('import x from "./b.js";', "", "default export"),
        ("await fetch('/');", "", "`await` outside a function"),
        ("import.meta.url;", "", "import.meta"),
        ("const = ;", "", "syntax error"),
    ],
)
def test_a_module_that_would_work_differently_once_joined_is_refused(a, b, why):
    with pytest.raises(modules.NotJoinable, match=re.escape(why)):
        joined(a=a, b=b)
