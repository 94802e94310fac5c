import io
import logging

from snakemake_interface_logger_plugins.common import LogEvent

from sisnet.experiment.jobs.progress import show_progress_only


def test_the_terminal_gets_progress_and_failures_and_the_log_file_gets_all(tmp_path):
    logger, terminal = logging.Logger("run"), io.StringIO()
    for handler in (logging.StreamHandler(terminal), logging.FileHandler(tmp_path / "log")):
        logger.addHandler(handler)
    show_progress_only(logger)
    logger.info("Building DAG")
    logger.info("Job stats", extra={"event": LogEvent.RUN_INFO})
    for done in range(1, 201):
        logger.info("Select jobs")
        logger.info("rule x", extra={"event": LogEvent.JOB_INFO})
        logger.info("step", extra={"event": LogEvent.PROGRESS, "done": done, "total": 200})
    logger.error("Error in rule x", extra={"event": LogEvent.JOB_ERROR})
    logger.handlers[1].close()

    first, _, *progress, last = terminal.getvalue().splitlines()
    assert (first, last) == ("Building DAG", "Error in rule x")
    assert [int(line.split()[0]) for line in progress] == [1, *range(20, 201, 20)]
    assert len((tmp_path / "log").read_text().splitlines()) == 603
