"""Fetching a file from its publisher. urllib3 tries again if the failure may pass."""

import urllib.parse
import urllib.request

import urllib3
from urllib3 import exceptions

#: Seconds without an answer after which a try is given up.
TIMEOUT = 10
TRIES = 4
#: The second try follows at once, the third after twice this many seconds, and so on.
BACKOFF = 0.5
#: A publisher that asks for a longer pause than this, in seconds, is not tried again.
LONGEST_PAUSE = 60

#: Far more than any of our data sets, so that a wrong address cannot fill the memory.
_MOST_BYTES = 50_000_000
#: The statuses by which a server says that it is busy, or failed for a moment.
_BUSY = (408, 429, 500, 502, 503, 504)
#: A publisher that has moved needs one or two. More than this are a loop.
_MOST_REDIRECTS = 10


class _Retry(urllib3.Retry):
    def get_retry_after(self, response: urllib3.BaseHTTPResponse) -> float | None:
        """The pause that the server asks for. One that cannot be read is no reason to stop."""
        try:
            pause = super().get_retry_after(response)
        except exceptions.InvalidHeader:
            return None
        if pause is not None and pause > LONGEST_PAUSE:
            raise OSError(f"HTTP Error {response.status}: the server asks for {pause:.0f} s")
        return pause


def download(url: str) -> bytes:
    """The file's bytes. Raises `OSError` with the last try's cause."""
    try:
        with _connections(url) as pool:
            return _fetch(pool, url)
    except exceptions.MaxRetryError as error:
        raise OSError(str(error.reason)) from error
    except exceptions.HTTPError as error:
        raise OSError(str(error)) from error


def _fetch(pool: urllib3.PoolManager, url: str) -> bytes:
    retries: urllib3.Retry = _Retry(
        total=None,
        connect=0,  # Only a server that was reached is tried again, so no time is lost offline.
        other=0,
        read=TRIES - 1,
        status=TRIES - 1,
        redirect=_MOST_REDIRECTS,
        status_forcelist=_BUSY,
        backoff_factor=BACKOFF,
        raise_on_status=False,
    )
    while True:
        with pool.request("GET", url, retries=retries, preload_content=False) as response:
            if response.status != 200:
                raise OSError(f"HTTP Error {response.status}: {response.reason}")
            try:
                return response.read(_MOST_BYTES)
            except (exceptions.ProtocolError, exceptions.ReadTimeoutError) as cut_off:
                # urllib3 does not watch a body that we read ourselves, so we report it.
                retries = (response.retries or retries).increment("GET", url, error=cut_off)
        retries.sleep()


def _connections(url: str) -> urllib3.PoolManager:
    """Connections to the publisher, through the proxy that the environment names for it."""
    headers = {"User-Agent": "netcure"}
    parts = urllib.parse.urlsplit(url)
    proxy = urllib.request.getproxies().get(parts.scheme)
    if not proxy or urllib.request.proxy_bypass(parts.netloc):
        return urllib3.PoolManager(headers=headers, timeout=TIMEOUT)
    if "://" not in proxy:
        proxy = f"http://{proxy}"
    login = urllib.parse.unquote(urllib3.util.parse_url(proxy).auth or "")
    return urllib3.ProxyManager(
        proxy,
        headers=headers,
        proxy_headers=urllib3.make_headers(proxy_basic_auth=login or None),
        timeout=TIMEOUT,
    )
