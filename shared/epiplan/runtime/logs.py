"""JSON logs on standard error."""

import logging
import sys

import structlog

from epiplan.errors import EpiplanError

log: structlog.typing.FilteringBoundLogger = structlog.get_logger()


def configure_logging(level: int = logging.INFO) -> None:
    """Libraries' warnings and log records take the same form, and carry the same run id."""
    steps: list[structlog.typing.Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        structlog.processors.format_exc_info,
    ]
    render = structlog.processors.JSONRenderer()
    structlog.configure(
        processors=[*steps, render],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=structlog.WriteLoggerFactory(sys.stderr),
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(processor=render, foreign_pre_chain=steps))
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)
    logging.captureWarnings(True)


def internal_error(fault: BaseException, event: str = "work_crashed", **fields: str) -> EpiplanError:
    """A fault's own text may hold anything, so it goes only to the log."""
    log.error(event, exc_info=fault, **fields)
    return EpiplanError(f"Internal error ({type(fault).__name__}); the service's log has the details.")
