"""The deployment guide's nginx configuration, in front of a real server."""

import re
import subprocess

from tests.support.programs import free_port, is_listening, require
from tests.support.recipes import SMALL
from tests.support.servers import ROOT
from tests.support.services import Service


class Nginx(Service):
    def __init__(self, folder, upstream, secure_port):
        self.plain_port, self.certificate = free_port(), str(folder / "cert.pem")
        self.command = [require("nginx", also_in=["/usr/sbin"]), "-p", folder, "-c", "nginx.conf"]
        self.command += ["-e", "stderr"]
        subprocess.run(
            f"{require('openssl')} req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem "
            "-subj /CN=skerry -addext subjectAltName=IP:127.0.0.1".split(),
            cwd=folder,
            capture_output=True,
            check=True,
        )
        guide = (ROOT / "docs/deployment.md").read_text("utf-8")
        block = (
            re.search(r"```nginx\n(.*?)```", guide, re.DOTALL)[1]
            .replace("http://127.0.0.1:8000", upstream)
            .replace("listen 443", f"listen 127.0.0.1:{secure_port}")
            .replace("listen 80", f"listen 127.0.0.1:{self.plain_port}")
            .replace("/etc/ssl/skerry", str(folder))
        )
        kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
        scratch = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (folder / "nginx.conf").write_text(
            "daemon off; master_process off; pid nginx.pid; events {}"
            f"http {{ access_log off; {scratch} {block} }}"
        )

    def answers(self):
        return is_listening(self.plain_port)


def test_behind_it_forms_work_over_https_and_a_forged_address_lifts_no_limit(new_server, tmp_path):
    port = free_port()
    public = f"https://127.0.0.1:{port}"
    limits = {"SKERRY_HOURLY_WORK": "1", "SKERRY_VISITORS_PER_ADDRESS": "1"}
    server = new_server(SKERRY_URL=public, SKERRY_HSTS="on", SKERRY_PROXIES="127.0.0.1", **limits)

    def visitor(own_address, claimed_address):
        someone = server.visitor(own_address)
        someone.verify = proxy.certificate
        someone.headers.update({"Origin": public, "X-Forwarded-For": claimed_address})
        return someone

    with Nginx(tmp_path, server.start().url, port) as proxy:
        server.url = public
        first = visitor("127.0.0.2", "192.0.2.1")
        home = first.get(f"http://127.0.0.1:{proxy.plain_port}/")
        assert home.url == f"{public}/" and "max-age" in home.headers["Strict-Transport-Security"]
        assert first.picture_on(first.submit(**SMALL)).startswith(b"RIFF")
        assert all(cookie.secure for cookie in first.cookies)
        for address, status in ("127.0.0.2", 429), ("127.0.0.3", 200):
            answer = visitor(address, "192.0.2.2").send_form("/create/", **{**SMALL, "seed": 2})
            assert answer.status_code == status
