"""Checks every request and websocket: Host, Origin, the secret, and the size of uploads."""

from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fmea_graph.web.address import Address
from fmea_graph.web.sign_in import PATH, SignIn

UPLOAD_MEGABYTES = 50
UPLOAD_BYTES = UPLOAD_MEGABYTES * 2**20
_FORM_BYTES = 2**16
_TOO_LARGE = f"An upload can have at most {UPLOAD_MEGABYTES} MB."
_HEADERS = {
    # Vue compiles its templates in the browser, hence the eval.
    "Content-Security-Policy": (
        "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; "
        "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class Guard:
    def __init__(self, app: ASGIApp, address: Address, secret: str | None) -> None:
        self._app, self._address = app, address
        self._sign_in = SignIn(secret) if secret else None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
        elif scope["type"] == "websocket":
            if self._refusal(Headers(scope=scope)) or not self._is_signed_in(scope):
                await send({"type": "websocket.close", "code": 1008})
            else:
                await self._app(scope, receive, send)
        else:
            answer = await self._own_answer(scope, receive) or self._app
            await answer(scope, _limited(receive, UPLOAD_BYTES + _FORM_BYTES), _with_headers(send))

    async def _own_answer(self, scope: Scope, receive: Receive) -> Response | None:
        headers = Headers(scope=scope)
        if reason := self._refusal(headers):
            return PlainTextResponse(reason, 403)
        length = headers.get("content-length", "")
        if length.isdecimal() and int(length) > UPLOAD_BYTES + _FORM_BYTES:
            return PlainTextResponse(_TOO_LARGE, 413)
        if self._sign_in and scope["path"] == PATH:
            try:
                return await self._sign_in.answer(Request(scope, _limited(receive, _FORM_BYTES)))
            except HTTPException:
                return PlainTextResponse("That is too long for a name and a secret.", 413)
        if self._is_signed_in(scope):
            return None
        if scope["method"] == "GET" and not scope["path"].startswith("/_"):
            return RedirectResponse(PATH, 303)
        return PlainTextResponse("Sign in first.", 401)

    def _is_signed_in(self, scope: Scope) -> bool:
        return self._sign_in is None or self._sign_in.knows(HTTPConnection(scope))

    def _refusal(self, headers: Headers) -> str | None:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        try:
            name = urlsplit(f"//{host}").hostname
        except ValueError:
            name = None
        if not name or "@" in host or not self._address.answers_to(name):
            return "The workbench does not answer to this name. `--allow-host` adds one."
        if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
            return "The workbench takes no requests from other sites."
        return None


def _limited(receive: Receive, most: int) -> Receive:
    """A body need not state its length, so it is counted as it comes."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > most:
            raise HTTPException(413, _TOO_LARGE)
        return message

    return counting


def _with_headers(send: Send) -> Send:
    async def sending(message: Message) -> None:
        if message["type"] == "http.response.start":
            MutableHeaders(scope=message).update(_HEADERS)
        await send(message)

    return sending
