from urllib.parse import urlsplit

import pytest

from annotation_server import acceptance, call, make_sitting, served
from morphseg.annotate.server import listen


@pytest.fixture
def address(tmp_path):
    with served(make_sitting(tmp_path)) as address:
        yield address


def test_it_listens_on_loopback_only():
    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_other_hosts_origins_and_tokens_are_refused(address, tmp_path):
    body, port = acceptance(call(address, "state")[1]["card"]), urlsplit(address).port
    origins = ["http://example.test", "null", f"http://127.0.0.1:{port + 1}"]
    for headers in [{"Host": f"example.test:{port}"}, {"Host": "127.0.0.1"}, *({"Origin": each} for each in origins)]:
        assert [call(address, path, None, headers)[0] for path in ["", "state"]] == [403, 403]
        assert call(address, "answer", body, headers)[0] == 403
    for prefix in ["/", "/wrong/", "/%C3%A4/", urlsplit(address).path[:-2] + "/"]:
        assert [call(address, prefix + path)[0] for path in ["", "state", "page.js"]] == [403] * 3
        assert call(address, prefix + "answer", body)[0] == 403
    assert not (tmp_path / "answers.txt").exists()
    assert call(address, "answer", body, {"Origin": f"http://127.0.0.1:{port}"})[0] == 200


def test_the_page_may_load_only_its_own_files(address):
    policy = call(address, "")[2]["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'; script-src 'self';") and "unsafe" not in policy
    assert [call(address, path)[0] for path in ["page.js", "../server.py", "..%2Fserver.py"]] == [200, 404, 404]


def test_a_faulty_request_writes_nothing(address, tmp_path):
    good = acceptance(call(address, "state")[1]["card"])
    faults = [{"word": each} for each in ["", "a\nb\tb", "\ud800", 3]]
    faults += [{"readings": each} for each in [[], [[0]], [[99]], [["1"]], [1], None]]
    for body in [[], {}, *(good | fault for fault in faults)]:
        assert call(address, "answer", body)[0] == 400, body
    assert call(address, "undo", {"change": -1})[0] == 400
    assert not (tmp_path / "answers.txt").exists()
