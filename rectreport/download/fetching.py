"""Asking a service for a file, and saying plainly why it did not come."""

import time
from urllib.parse import urljoin, urlsplit

import requests
import urllib3

from rectreport import __version__
from rectreport.common.feedback import Feedback
from rectreport.common.phrases import quoted
from rectreport.errors import InputError
from rectreport.inputs import limits

TIMEOUT = 20
"""In seconds, to connect and then for each further piece of a reply."""
LONGEST_TRANSFER = 15 * 60
PAUSES = (1, 3)
"""In seconds, before each further try."""
LONGEST_PAUSE = 30
MOST_REDIRECTS = 5
PIECE = 65_536
PASSING = (408, 425, 429, 500, 502, 503, 504)
"""The statuses after which another try may succeed."""
LFS_POINTER = b"version https://git-lfs"


class NotThereError(InputError):
    """The service answered, but has no such file."""


class _PassingError(Exception):
    def __init__(self, cause: str, fix: str = "Try again later.", pause: float = 0) -> None:
        self.cause, self.fix, self.pause = cause, fix, pause


class Fetcher:
    """With a `mirror`, no other host is asked, whatever a reply points to."""

    def __init__(self, mirror: str | None, feedback: Feedback) -> None:
        self._mirror, self._feedback = mirror and _checked_mirror(mirror), feedback
        self.last = ""
        """The address that was last asked for, to name in a message."""

    def get(self, url: str, what: str, limit: int = limits.FILE_BYTES) -> bytes:
        url = self._allowed(url)
        self.last = _shown(url)
        for pause in (*PAUSES, None):
            try:
                return self._checked(self._once(url, what, limit))
            except _PassingError as error:
                if pause is None:
                    tries = len(PAUSES) + 1
                    raise InputError(
                        f"{self.last}: {error.cause}, in {tries} tries. {error.fix}"
                    ) from None
                self._feedback.note(f"{self.last}: {error.cause}. Trying again.")
                time.sleep(min(max(pause, error.pause), LONGEST_PAUSE))
        raise AssertionError("the last try returns or raises")

    def _allowed(self, url: str, base: str = "") -> str:
        try:
            url = urljoin(base, url)
            parts = urlsplit(url)
        except ValueError:
            parts = urlsplit("")
        if self._mirror and parts.netloc:
            if not url.startswith(self._mirror + "/"):
                url = self._mirror + parts.path + f"?{parts.query}" * bool(parts.query)
        elif parts.scheme != "https":
            raise InputError(
                f"{self.last}: points to {quoted(url)}, which is no https address. Try again later."
            )
        return url

    def _once(self, url: str, what: str, limit: int) -> bytes:
        try:
            with _Session() as session:
                session.headers["User-Agent"] = f"rectreport/{__version__}"
                for _ in range(MOST_REDIRECTS + 1):
                    with session.get(url, timeout=TIMEOUT, stream=True) as reply:
                        if not reply.is_redirect:
                            self._check_status(reply)
                            return self._body(reply, what, limit)
                        url = self._allowed(reply.headers["Location"], url)
        except (requests.RequestException, urllib3.exceptions.HTTPError, OSError) as error:
            raise self._explained(error) from None
        raise InputError(f"{self.last}: redirects over and over. Try again later.")

    def _check_status(self, reply: requests.Response) -> None:
        status, wait = reply.status_code, reply.headers.get("Retry-After", "")
        said = f"the server answered {status} {(reply.reason or '')[:40]}".strip()
        if status in (404, 410):
            raise NotThereError(f"{self.last}: {said}.")
        if status in PASSING:
            raise _PassingError(said, pause=int(wait[:6]) if wait.isdecimal() else 0)
        if status != 200:
            raise InputError(
                f"{self.last}: {said}. If that address opens in a browser, a proxy or firewall "
                "may be in the way. If not, try again later."
            )

    def _body(self, reply: requests.Response, what: str, limit: int) -> bytes:
        length = reply.headers.get("Content-Length", "")
        size = int(length[:18]) if length.isdecimal() else 0
        body, deadline = bytearray(), time.monotonic() + LONGEST_TRANSFER
        with self._feedback.task(f"Downloading {what}") as show:
            while max(size, len(body)) <= limit:
                # Unlike `read`, it does not wait for a whole piece, so the deadline holds.
                if not (piece := reply.raw.read1(PIECE, decode_content=True)):
                    return bytes(body)
                body += piece
                if size > PIECE:
                    show(min(reply.raw.tell() / size, 1))
                if time.monotonic() > deadline:
                    raise InputError(
                        f"{self.last}: still not whole after {LONGEST_TRANSFER // 60} minutes. "
                        "Try again on a faster connection."
                    )
        raise InputError(
            f"{self.last}: larger than the limit of {limit // limits.MEGABYTE:,} MB. "
            "Choose a level with fewer regions."
        )

    def _checked(self, body: bytes) -> bytes:
        start = body[:200].lstrip(b"\xef\xbb\xbf \t\r\n")
        if not start:
            raise _PassingError("the reply was empty")
        if start.startswith(LFS_POINTER):
            raise InputError(
                f"{self.last}: sent a Git LFS pointer in place of the file. That happens when its "
                "keepers have used up their quota, or a mirror was copied without `git lfs pull`. "
                "Try again later, or from another mirror."
            )
        if start.startswith(b"<"):
            raise InputError(
                f"{self.last}: sent a web page in place of the data. It may be an error page, or "
                "your network's login page. Open that address in a browser to see."
            )
        return body

    def _explained(self, error: Exception) -> Exception:
        ours, theirs = requests.exceptions, urllib3.exceptions
        proxies = "Check HTTPS_PROXY and HTTP_PROXY."
        if isinstance(error, ours.ProxyError):
            return _PassingError("the proxy could not be reached, or refused", proxies)
        if isinstance(error, ours.SSLError):
            return InputError(
                f"{self.last}: no secure connection could be made. If your network has its own "
                "certificates, set REQUESTS_CA_BUNDLE to their file."
            )
        if isinstance(error, ours.Timeout | theirs.TimeoutError):
            return _PassingError(f"timed out after {TIMEOUT} s with no answer")
        if isinstance(error, ours.ConnectionError):
            fix = "Check your connection, and set HTTPS_PROXY if your network needs a proxy."
            return _PassingError("could not connect", fix)
        if isinstance(error, theirs.ProtocolError | theirs.DecodeError | theirs.SSLError):
            return _PassingError("the file was cut off on the way")
        return InputError(
            f"{self.last}: cannot be asked for ({type(error).__name__}). {proxies} "
            "Check REQUESTS_CA_BUNDLE and --mirror too, if you set them."
        )


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Requests would follow it to any host, and first read the reply however long it is."""


def _checked_mirror(mirror: str) -> str:
    try:
        parts = urlsplit(mirror)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}"
    except ValueError:
        pass
    raise InputError(
        f"--mirror: expected an address such as https://example.org, but found {quoted(mirror)}."
    )


def _shown(url: str) -> str:
    """Without any password."""
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()[:300]
