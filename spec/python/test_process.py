"""The life of the child: Ctrl-C, deaths on either side, forks and threads."""

import gc
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import qecpipe
from qecpipe import _client
from support import WITH_PACKAGE

MODEL = "error(0.1) D0 L0"
# It says when it has begun, and then never yields to its event loop.
ENDLESS = """import { writeFileSync } from 'node:fs'
export default { name: 'endless', prepare: () => () => { writeFileSync('begun', ''); for (;;); } }"""


def child_id():
    with _client.connection() as child:
        return child.process.pid


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def wait_until(is_done):
    deadline = time.monotonic() + 60
    while not is_done():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A shell starts a background job with Ctrl-C ignored, and these tests would then wait for ever."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def begun(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "endless.mjs").write_text(ENDLESS)
    return (tmp_path / "begun").exists


@pytest.mark.parametrize("victim", ["parent", "child"])
def test_ctrl_c_or_a_dying_child_raises_and_the_next_call_works(begun, victim):
    good, endless = qecpipe.Decoder(MODEL), qecpipe.Decoder(MODEL, "./endless.mjs")
    pid = child_id()
    blow, expected = {
        "parent": ((os.getpid(), signal.SIGINT), pytest.raises(KeyboardInterrupt)),
        "child": ((pid, signal.SIGKILL), pytest.raises(qecpipe.ProcessError, match="killed by SIGKILL")),
    }[victim]
    with ThreadPoolExecutor() as pool, expected:
        pool.submit(lambda: (wait_until(begun), os.kill(*blow)))
        endless.decode([1])
    assert is_gone(pid)
    assert good.decode([1]).tolist() == [True]


def test_ctrl_c_keeps_what_a_campaign_has_finished(tmp_path):
    path = tmp_path / "saved.csv"
    sweep = {"distance": 3, "p": 0.01, "seed": 1, "processes": 1, "save_resume_filepath": path}

    def interrupt():
        wait_until(lambda: path.exists() and path.read_text().count("\n") > 1)
        os.kill(os.getpid(), signal.SIGINT)

    with ThreadPoolExecutor() as pool, pytest.raises(KeyboardInterrupt):
        pool.submit(interrupt)
        qecpipe.memory(**sweep, max_shots=10**15)
    assert qecpipe.memory(**sweep, max_shots=1)[0].shots > 1


def test_a_child_that_died_between_calls_is_an_exception():
    pid = child_id()
    os.kill(pid, signal.SIGKILL)
    wait_until(lambda: is_gone(pid))
    with pytest.raises(qecpipe.ProcessError, match="SIGKILL"):
        qecpipe.sample("M 0", 1)
    assert qecpipe.sample("M 0", 1).shape == (1, 1)


def test_a_busy_child_ends_with_a_killed_parent(begun):
    program = f"import qecpipe; qecpipe.Decoder({MODEL!r}, './endless.mjs').decode([1])"
    with subprocess.Popen([sys.executable, "-c", program], env=WITH_PACKAGE) as parent:
        try:
            wait_until(begun)
            [child] = psutil.Process(parent.pid).children()
        finally:
            parent.kill()
        try:
            wait_until(lambda: is_gone(child.pid))
        finally:
            if not is_gone(child.pid):
                child.kill()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_gets_a_child_of_its_own_and_leaves_ours():
    decoder, pid = qecpipe.Decoder(MODEL), child_id()
    fork = os.fork()
    if fork == 0:
        status = 1
        try:
            status = 0 if decoder.decode([1])[0] and child_id() != pid else 1
            qecpipe.close()
        finally:
            os._exit(status)
    assert os.waitpid(fork, 0)[1] == 0
    assert decoder.decode([1])[0] and child_id() == pid


def test_threads_share_one_child_and_get_their_own_answers():
    pid = child_id()
    with ThreadPoolExecutor(4) as pool:
        counts = pool.map(lambda shots: len(qecpipe.sample("M 0", shots)), range(40))
    assert list(counts) == list(range(40)) and child_id() == pid


def test_a_collected_decoder_is_dropped_in_the_child():
    decoder = qecpipe.Decoder(MODEL)
    handle = decoder._remote._handle
    del decoder
    gc.collect()
    with _client.connection() as child, pytest.raises(qecpipe.InputError, match="no call"):
        child.exchange({"call": "decodeWithGaps", "on": handle})


def test_a_decoder_module_may_print(tmp_path):
    module = tmp_path / "chatty.mjs"
    module.write_text("export default { name: 'chatty', prepare: () => () => (console.log('hello'), [0]) }")
    assert qecpipe.Decoder(MODEL, str(module)).decode([1]).tolist() == [True]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("exit 3", "ended with status 3"),
        ("echo hi; exec sleep 60", "starts no frame"),
        (r"printf 'QEC\00212345678'; exec sleep 60", "version 1"),
    ],
)
def test_a_child_that_does_not_greet_is_an_exception(monkeypatch, script, message):
    monkeypatch.setattr(_client, "command", lambda _: ["sh", "-c", script])
    with pytest.raises(qecpipe.ProcessError, match=message):
        _client.Child()
