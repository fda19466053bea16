"""One Spark for the whole suite: a driver, two executor processes and a Connect server, all on loopback."""

import os
import socket
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

LOOPBACK = "127.0.0.1"


def free_port():
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return probe.getsockname()[1]


@contextmanager
def spark_cluster(home):
    import pyspark
    from pyspark.sql import SparkSession

    # Workers write under SPARK_HOME, which would else be the installed package.
    for name in ("bin", "jars", "python"):
        (home / name).symlink_to(Path(pyspark.__file__).with_name(name))
    (home / "RELEASE").touch()
    quick_start = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    options = {
        "driver.bindAddress": LOOPBACK,
        "driver.host": LOOPBACK,
        "driver.extraJavaOptions": quick_start,
        "executor.extraJavaOptions": quick_start,
        "executor.memory": "512m",
        "ui.enabled": "false",
        "master.rest.enabled": "false",
        "sql.shuffle.partitions": "2",
        "plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "connect.grpc.binding.address": LOOPBACK,
        "connect.grpc.binding.port": str(free_port()),
    }
    builder = SparkSession.builder.master("local-cluster[2,1,512]")
    with patch.dict(os.environ, SPARK_HOME=str(home), SPARK_LOCAL_HOSTNAME=LOOPBACK):
        session = builder.config(map={f"spark.{key}": value for key, value in options.items()}).getOrCreate()
    try:
        yield session
    finally:
        session.stop()


@contextmanager
def connect_to(spark):
    """A Spark Connect client of that session's server."""
    from pyspark.sql.connect.session import SparkSession

    client = SparkSession(f"sc://{LOOPBACK}:{spark.conf.get('spark.connect.grpc.binding.port')}")
    try:
        yield client
    finally:
        client.stop()
