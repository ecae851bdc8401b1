"""The server as a process: whom it answers, what it reads and writes, and how it stops."""

import http.client
import json
import os
import re
import socket
import sys
import time
from urllib.parse import urlsplit

import psutil
import pytest
from browser import App
from editing import ROOF, text_of

from rcfem import limits
from rcfem.app.serving.drafts import Draft, Drafts
from rcfem.app.serving.files import Changed, Named


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    (folder / "beam.toml").write_text(ROOF, "utf-8")
    (folder / "other.toml").write_text('title = "private"', "utf-8")
    return folder


@pytest.fixture(scope="module")
def app(folder):
    with App(folder, str(folder / "beam.toml")) as app:
        yield app


def send(app, route="", body=None, secret=True, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", app.port, timeout=300)
    path = (urlsplit(app.address).path if secret else "/") + route
    content = body if body is None or isinstance(body, bytes) else json.dumps(body)
    connection.request("GET" if body is None else "POST", path, content, headers)
    return connection


def fetch(*request, **headers):
    connection = send(*request, **headers)
    with connection.getresponse() as response:
        found = response.status, response.read().decode()
    connection.close()
    return found


def test_it_prints_its_address_and_listens_on_this_machine_alone(app):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", app.address)
    assert fetch(app)[0] == fetch(app, Host=f"localhost:{app.port}")[0] == 200
    sockets = psutil.Process(app.process.pid).net_connections()
    assert [s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN] == ["127.0.0.1"]


@pytest.mark.parametrize(("route", "body"), [("", None), ("static/main.js", None), ("start", {})])
def test_only_its_own_page_is_answered(app, route, body):
    assert fetch(app, route, body, Origin=f"http://127.0.0.1:{app.port}")[0] == 200
    assert fetch(app, route, body, secret=False)[0] == 403
    for host in (f"example.org:{app.port}", f"127.0.0.1.example.org:{app.port}", "127.0.0.1:1"):
        assert fetch(app, route, body, Host=host)[0] == 403
    for origin in ("http://example.org", "null", f"http://127.0.0.1:{app.port + 1}"):
        assert fetch(app, route, body, Origin=origin)[0] == 403


def test_no_path_in_a_request_is_read_or_written(app, folder):
    other = str(folder / "other.toml")
    for route in ("static/../rendering.py", "static/..%2frendering.py", f"static/{other}"):
        assert fetch(app, route)[0] == 404
    for route in ("example", "new"):
        assert "faults" in json.loads(fetch(app, route, {"name": other})[1])
    assert "private" not in fetch(app, "edit", {"name": other, "text": ""})[1]
    assert json.loads(fetch(app, f"open?name={other}", b"")[1])["text"] == ""
    saving = {"home": other, "text": "x", "before": "", "replace": True}
    assert "faults" in json.loads(fetch(app, "save", saving)[1])
    assert (folder / "other.toml").read_text("utf-8") == 'title = "private"'
    assert (folder / "beam.toml").read_text("utf-8") == ROOF


def test_the_limits_of_a_file_hold(app):
    large = "#" * (limits.FILE_BYTES + 1)
    for found in (
        fetch(app, "open?name=a.toml", large.encode()),
        fetch(app, "edit", {"name": "a.toml", "text": large}),
        fetch(app, "ask", {"name": "a.toml", "text": large, "view": "summary"}),
    ):
        assert "larger than the limit of 5,000,000 bytes" in found[1]
    assert fetch(app, "edit", b"[" * 100_000)[0] == 400
    assert fetch(app, "edit", {"name": "a", "text": "", "edit": {"action": "eval"}})[0] == 400


def workers(app):
    return {child.pid for child in psutil.Process(app.process.pid).children()}


def until(condition):
    deadline = time.monotonic() + 240
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def long_run(app):
    """Returns the open connection, once the first of several hundred analyses is done."""
    text = text_of("patterned")
    block = text[text.rindex("[[combinations]]") :]
    text += "".join(re.sub(r'name = ".*"', f'name = "{n}"', block) for n in range(100))
    connection = send(app, "ask", {"name": "a.toml", "text": text, "view": "combinations"})
    response = connection.getresponse()
    while b'"done"' not in (line := response.readline()):
        assert b"answer" not in line
    return connection, response


def test_closing_the_connection_ends_the_analysis(app):
    for each in long_run(app):
        before = workers(app)
        each.close()
    until(lambda: before - workers(app))
    assert "2.852" in fetch(app, "ask", {"name": "a", "text": ROOF, "view": "summary"})[1]


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process")
def test_it_stops_quietly_during_an_analysis_and_leaves_no_process(tmp_path):
    with App(tmp_path) as app:
        held = long_run(app)
        family = psutil.Process(app.process.pid).children(recursive=True)
        assert app.stop() == 0
    for each in held:
        each.close()
    until(lambda: not any(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in family))
    assert app.log.read_text() == "rcfem serves that page until you press Ctrl-C here.\n"


def test_a_missing_file_and_a_busy_port_are_named(run):
    assert run("app", "lost.toml")[::2] == (
        2,
        "rcfem: lost.toml: cannot be read: No such file or directory. Check the path.\n",
    )
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, output, errors = run("app", "--port", str(port))
    assert (status, output) == (2, "")
    assert f"--port: {port} is in use" in errors
    assert run("app", "--port", "70000")[0] == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_saved_with_its_own_line_ends_and_is_untouched_if_unchanged(tmp_path, encoding):
    path, text = tmp_path / "beam.toml", "# Träger\n" + ROOF
    path.write_bytes(raw := text.replace("\n", "\r\n").encode(encoding))
    path.chmod(0o640)
    named, mode = Named(path, is_example=False), path.stat().st_mode
    assert named.read()[:3] == ("beam.toml", text, True)
    named.write(text, text, crlf=True, replace=False)
    assert path.read_bytes() == raw
    named.write(text + "# more\n", text, crlf=True, replace=False)
    assert path.read_bytes().decode() == (text + "# more\n").replace("\n", "\r\n")
    assert (path.stat().st_mode, os.listdir(tmp_path)) == (mode, ["beam.toml"])


def test_a_file_that_another_program_changed_is_not_replaced_unasked(tmp_path):
    (path := tmp_path / "beam.toml").write_text(ROOF, "utf-8")
    named = Named(path, is_example=False)
    path.write_text("# theirs", "utf-8")
    with pytest.raises(Changed):
        named.write("# ours", ROOF, crlf=False, replace=False)
    assert path.read_text("utf-8") == "# theirs"
    named.write("# ours", ROOF, crlf=False, replace=True)
    assert path.read_text("utf-8") == "# ours"


def test_unsaved_drafts_are_never_dropped_and_an_older_copy_never_wins(tmp_path):
    drafts = Drafts(tmp_path / "drafts")
    for number in range(30):
        drafts.keep(Draft(id=f"../{number}", time=number, unsaved=number < 15, text="new"))
    drafts.keep(Draft(id="../3", time=1, unsaved=True, text="old"))
    kept = {draft["time"]: draft["text"] for draft in Drafts(tmp_path / "drafts").all()}
    assert kept == dict.fromkeys([*range(15), *range(20, 30)], "new")
    assert [path.name for path in tmp_path.rglob("*")] == ["drafts", "drafts.sqlite3"]
