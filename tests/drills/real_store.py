"""A site on SeaweedFS, which unlike moto checks signatures and permissions."""

import json
from contextlib import suppress

import boto3
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

from tests.support.programs import free_port, require
from tests.support.recipes import SMALL, small
from tests.support.servers import Server, run_command
from tests.support.services import Service

KEY, SECRET, BUCKET = "drill", "drill-secret", "skerry"
PORTS = [
    f"{part}.port{kind}" for part in ("master", "volume", "filer", "s3") for kind in ("", ".grpc")
]


class SeaweedFS(Service):
    def __init__(self, folder):
        folder.mkdir()
        keys = [{"accessKey": KEY, "secretKey": SECRET}]
        identity = {"name": KEY, "credentials": keys, "actions": ["Admin", "Read", "Write", "List"]}
        (folder / "s3.json").write_text(json.dumps({"identities": [identity]}))
        ports = {name: free_port() for name in PORTS}
        self.command = [require("weed"), "server", "-dir=.", "-ip=127.0.0.1", "-ip.bind=127.0.0.1"]
        self.command += ["-s3", "-s3.config=s3.json", "-s3.ip.bind=127.0.0.1"]
        self.command += ["-s3.port.iceberg=0", "-master.telemetry=false"]
        self.command += ["-s3.localSocket=s3.sock", "-filer.localSocket=filer.sock"]
        self.command += ["-master.volumeSizeLimitMB=64", "-volume.preStopSeconds=0"]
        self.command += ["-volume.max=64"]  # each bucket takes several, and the default is 8
        self.command += [f"-{name}={port}" for name, port in ports.items()]
        self.options = {"cwd": folder}
        endpoint = f"http://127.0.0.1:{ports['s3.port']}"
        self.variables = {
            "SKERRY_S3_BUCKET": BUCKET,
            "SKERRY_S3_ENDPOINT": endpoint,
            "SKERRY_S3_REGION": "us-east-1",
            "SKERRY_S3_PREFIX": "my site",
            "AWS_ACCESS_KEY_ID": KEY,
            "AWS_SECRET_ACCESS_KEY": SECRET,
            "AWS_EC2_METADATA_DISABLED": "true",
        }
        self.client = boto3.Session(KEY, SECRET, region_name="us-east-1").client(
            "s3", endpoint_url=endpoint, config=Config(retries={"total_max_attempts": 1})
        )

    def answers(self):
        with suppress(BotoCoreError, ClientError):
            return self.client.create_bucket(Bucket=BUCKET)

    def stop(self):
        self.process.kill()
        self.process.wait()


def _stored(server):
    return [job["stored_claim"] for job in server.jobs()]


def _fill(server):
    """Store a picture and a download, and give the picture's address."""
    visitor = server.visitor()
    page = visitor.submit(**SMALL)
    visitor.picture_on(page)
    address = small(size=513).link_to("heights.npy")
    whole = visitor.download(address)
    assert visitor.head(address).headers["Content-Length"] == str(len(whole))
    part = visitor.get(address, headers={"Range": "bytes=1000-600000"})
    assert (part.status_code, part.content) == (206, whole[1000:600001])
    print("  a download gives its length, and a range of its bytes")
    return visitor.picture_address(visitor.get(page))


def _running(folder, variables, act):
    server = Server(folder, **variables)
    try:
        return act(server.start())
    finally:
        server.stop()


def on_seaweedfs(folder):
    """Ranges, a mistyped bucket, prefix or password, and a move to a new bucket."""
    site, data = folder / "site", folder / "site/data"
    with SeaweedFS(folder / "store") as store:
        picture = _running(site, store.variables, _fill)
        before = _stored(Server(site))

        def statuses(server):
            return [server.visitor().get(path).status_code for path in (picture, "/health/")]

        for name in "SKERRY_S3_BUCKET", "SKERRY_S3_PREFIX", "AWS_SECRET_ACCESS_KEY":
            wrong = {**store.variables, name: "mistyped"}
            assert _running(site, wrong, statuses) == [503, 503]
            assert run_command("backup", "site.zip", data=data, **wrong).returncode == 1
            assert _stored(Server(site)) == before
            print(f"  with a wrong {name}: 503, no backup, and nothing forgotten")

        assert "7 files" in run_command("backup", "site.zip", data=data, **store.variables).stdout
        store.client.create_bucket(Bucket="moved")
        moved = {**store.variables, "SKERRY_S3_BUCKET": "moved"}
        restored = run_command("restore", "site.zip", "--replace", data=data, **moved)
        assert "7 files" in restored.stdout, restored.stdout + restored.stderr
        assert _running(site, moved, statuses) == [200, 200]
        print("  restored into a new bucket, the site is whole")
