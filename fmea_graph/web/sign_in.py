"""Asks for the secret once, and remembers that browser until the server stops."""

import asyncio
import secrets
from urllib.parse import parse_qs, quote

from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

PATH = "/sign-in"
AUTHOR_COOKIE = "fmea-author"
LONGEST_AUTHOR = 80
YEAR = 365 * 24 * 3600

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Sign in · fmea-graph</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<style>
body { font: 15px "Segoe UI", system-ui, sans-serif; color: #1f2933; background: #f4f6f8; }
form { display: grid; gap: 16px; width: 320px; margin: 18vh auto; padding: 28px; background: #fff;
  border: 1px solid #dde2e8; border-radius: 10px; }
h1 { font-size: 20px; margin: 0; } label { display: grid; gap: 4px; }
p { color: #b3261e; margin: 0; }
input, button { font: inherit; padding: 9px; border: 1px solid #b6bfc9; border-radius: 6px; }
button { background: #14568c; color: #fff; border: 0; cursor: pointer; }
</style>
<form method="post"><h1>fmea-graph</h1>
<label>Your name, for the history <input name="author" maxlength="80" autofocus></label>
<label>The team's secret <input name="secret" type="password" required></label>
ERROR<button>Sign in</button></form></html>
"""


class SignIn:
    def __init__(self, secret: str) -> None:
        self._secret = secret
        self._token = secrets.token_urlsafe(32)
        self._turn = asyncio.Lock()

    def knows(self, connection: HTTPConnection) -> bool:
        return _same(connection.cookies.get(_cookie(connection), ""), self._token)

    async def answer(self, request: Request) -> Response:
        if request.method != "POST":
            return HTMLResponse(_PAGE.replace("ERROR", ""))
        form = parse_qs((await request.body()).decode("utf-8", "replace"))
        # One try at a time, and a second for each wrong one, however many are sent at once.
        async with self._turn:
            if not _same(form.get("secret", [""])[0], self._secret):
                await asyncio.sleep(1)
                error = '<p role="alert">That is not the secret.</p>'
                return HTMLResponse(_PAGE.replace("ERROR", error), 401)
        response = RedirectResponse("/", 303)
        secure = request.headers.get("origin", "").startswith("https:")
        response.set_cookie(_cookie(request), self._token, httponly=True, secure=secure)
        if author := form.get("author", [""])[0][:LONGEST_AUTHOR]:
            response.set_cookie(AUTHOR_COOKIE, quote(author, safe=""), max_age=YEAR)
        return response


def _cookie(connection: HTTPConnection) -> str:
    """Cookies ignore ports, and two workbenches may run on one machine."""
    return f"fmea-session-{(connection.scope.get('server') or ('', 0))[1]}"


def _same(given: str, wanted: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), wanted.encode(errors="replace"))
