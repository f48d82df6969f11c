import os
import subprocess
import sys
from pathlib import Path

import pytest

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_headers_conformance"


@pytest.mark.repetitive
def test_generated_requests_get_no_5xx_and_the_replies_that_are_described(start, tmp_path):
    # The limits keep generated specs small: a larger one is refused or stopped, which is a 422.
    server = start("--job-time", 1, "--memory", "300M")
    examples = 5 * int(os.environ.get("WORLDWELL_EFFORT", "1"))
    command = [Path(sys.executable).parent / "schemathesis", "run", f"http://127.0.0.1:{server.port}/openapi.json"]
    options = ["--checks", f"{CHECKS},response_schema_conformance", "--max-examples", str(examples), "--seed", "1"]
    options += ["--phases", "fuzzing" if examples == 5 else "examples,coverage,fuzzing,stateful"]
    options += ["--request-timeout", "120", "--suppress-health-check", "all"]
    result = subprocess.run(command + options, cwd=tmp_path, capture_output=True, text=True, check=False)
    print(result.stdout)
    assert result.returncode == 0
    assert server.metrics()["request_seconds_count"] > 50
