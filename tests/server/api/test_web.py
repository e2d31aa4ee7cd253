import re

import pytest


@pytest.mark.parametrize("path", ["/", "/sign-in", "/join/secret", "/play/world/gm/history"])
def test_the_clients_addresses_answer_with_its_page_under_a_strict_policy(sqlite_server, path):
    answer = sqlite_server.http.get(path)
    assert "<title>Worldkeep</title>" in answer.text
    policy = answer.headers["content-security-policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy


@pytest.mark.parametrize("path", ["/nothing", "/assets/nothing.js", "/assets/..%2Findex.html", "/assets/%00"])
def test_other_addresses_get_the_servers_own_404(sqlite_server, path):
    answer = sqlite_server.http.get(path)
    assert (answer.status_code, answer.json()["error"]) == (404, "not_found")


def test_the_script_is_cached_for_good_and_compressed_for_those_who_ask(sqlite_server):
    (script,) = re.findall(r"/assets/main-\w+\.js", sqlite_server.http.get("/").text)
    packed = sqlite_server.http.get(script, headers={"Accept-Encoding": "gzip"})
    plain = sqlite_server.http.get(script, headers={"Accept-Encoding": "identity"})
    assert packed.headers["content-encoding"] == "gzip"
    assert "content-encoding" not in plain.headers
    assert packed.content == plain.content
    assert plain.headers["content-type"].startswith("text/javascript")
    assert "immutable" in plain.headers["cache-control"]
