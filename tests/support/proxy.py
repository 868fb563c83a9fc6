"""A loopback proxy that loses replies after the server has committed."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx


class LossyProxy(ThreadingHTTPServer):
    """`target()` names the server for each request. `loses(path, request, response)` may drop its reply."""

    request_queue_size = 256

    def __init__(self, target, loses):
        super().__init__(("127.0.0.1", 0), _Forward)
        self.target, self.loses = target, loses
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.upstream = httpx.Client(trust_env=False, verify=False, timeout=120, limits=httpx.Limits())

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        """A server or a client that was killed ends the connection, as it would without a proxy."""


class _Forward(BaseHTTPRequestHandler):
    def forward(self):
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        response = self.server.upstream.request(self.command, self.server.target() + self.path, content=body)
        if not self.server.loses(self.path, body, response):
            self.send_response_only(response.status_code)
            self.send_header("content-type", response.headers.get("content-type"))
            self.send_header("content-length", len(response.content))
            self.end_headers()
            self.wfile.write(response.content)

    do_GET = do_POST = do_PATCH = forward
