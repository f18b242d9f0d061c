from gallery.jobs import wakeups


def test_a_failed_broker_is_left_alone_for_a_moment(monkeypatch, caplog):
    monkeypatch.setattr(wakeups, "_try_again_at", 0.0)
    with monkeypatch.context() as outage:
        outage.setattr(wakeups, "impatient_connection", lambda: 1 / 0)
        assert [wakeups.wake_worker("ordinary") for _ in range(2)] == [False, False]
    assert len(caplog.records) == 1
    wakeups._try_again_at -= wakeups.REST_SECONDS
    assert wakeups.wake_worker("ordinary")
