import functools
import os
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from built import SITE

from hivbook import ModelError
from hivbook.site.browser import chromium, find_chromium, open_typeset


@pytest.fixture(scope="session")
def chromium_path():
    try:
        return find_chromium()
    except ModelError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


@pytest.fixture(scope="session")
def browser(chromium_path):
    with chromium() as browser:
        yield browser


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def root():
    """The site's address, below the server's own root as on GitHub Pages."""
    assert (SITE / "index.html").exists(), "run make book first"
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(QuietHandler, directory=SITE.parent)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{SITE.name}/"
        server.shutdown()


@pytest.fixture
def visit(browser, root):
    """Open a page. Any error in the console, or request that leaves the site, fails the test."""
    problems, pages = [], []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def open_page(path=None, width=1280, **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, **options)
        pages.append(page)
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on(
            "console",
            lambda message: (
                message.type == "error" and problems.append(f"{message.text} {message.location}")
            ),
        )
        page.route(lambda url: not url.startswith((root, "file:")), refuse)
        if path:
            open_typeset(page, path if path.startswith("file:") else root + path)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert problems == []
