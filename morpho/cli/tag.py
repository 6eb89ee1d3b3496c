"""`morpho tag`: one reading for each word of raw text or CoNLL-U."""

import argparse
import errno
import io
import os
import signal
import stat
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from functools import partial

from morpho.cli.options import add_encoding, add_format, add_model, add_tagset, natural, open_tagset
from morpho.cli.tagger_options import add_tagger, open_tagger
from morpho.errors import UsageError

# Windows can wait for no more processes than this.
_MOST_JOBS = 61 if sys.platform == "win32" else 256


@contextmanager
def _ctrl_c_kept() -> Iterator[None]:
    """For a block with imports. Cython's modules, and at times Python, swallow it as they load."""
    came = []

    def interrupt(*_: object) -> None:
        came.append(True)
        raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    if is_ours := is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except Exception:
        if not came:
            raise
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
    if came:
        raise KeyboardInterrupt


@_ctrl_c_kept()
def add_arguments(parser: argparse.ArgumentParser) -> None:
    from morpho.disambiguation.tagger.batches import INPUTS

    parser.add_argument(
        "files", nargs="*", metavar="FILE", help="raw text or CoNLL-U (default: standard input)"
    )
    add_model(parser)
    add_format(parser, "tag", "conllu")
    add_tagset(parser)
    parser.add_argument(
        "--input",
        choices=INPUTS,
        default="auto",
        help="what the files hold; `lines` is a sentence a line, and `words` a word a line "
        "with a blank line between sentences (default: auto)",
    )
    parser.add_argument("--trace", action="store_true", help="say in MISC what chose each reading")
    parser.add_argument(
        "--particles", action="store_true", help="give a verb the lemma with its separated particle"
    )
    parser.add_argument(
        "--output-dir",
        metavar="DIR",
        help="write one file here for each FILE, in place of printing",
    )
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--jobs", type=natural, default=1, metavar="N", help="processes to use; 0 for one a core"
    )
    where.add_argument("--dask", metavar="ADDRESS", help="work on the cluster of this scheduler")
    add_tagger(parser)
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    files = args.files or ["-"]
    targets = _targets(files, args.output_dir, args.format) if args.output_dir else {}
    jobs = min(args.jobs or os.cpu_count() or 1, _MOST_JOBS)
    pool = cluster = None
    with ExitStack() as stack:
        with _ctrl_c_kept():
            from morpho.disambiguation.tagger.job import Job, tag_file

            tagger = stack.enter_context(closing(open_tagger(args)))
            job = Job(tagger, args.format, args.trace, open_tagset(args), args.particles)
            if args.dask:
                from morpho.integrations.dask import Cluster

                cluster = stack.enter_context(closing(Cluster(args.dask, job)))
            elif jobs > 1:
                from morpho.disambiguation.tagger.parallel import Pool

                pool = stack.enter_context(Pool(job, jobs))
        if cluster and targets:
            cluster.tag_files(targets, args.input, args.encoding)
        elif targets:
            run_all = pool.run_all if pool else None
            for source, target in targets.items():
                tag_file(job, source, target, args.input, args.encoding, run_all, len(targets) > 1)
        else:
            batches = job.reader(args.input, args.encoding).batches(files)
            if pool:
                pool.watch(partial(_print, pool.run_all(batches)), _check_output)
            else:
                _print(cluster.run_all(batches) if cluster else map(job, batches))


def _print(outputs: Iterable[bytes]) -> None:
    """Past the buffer, whose rest would have to wait for a slow reader even after Ctrl-C."""
    file = getattr(sys.stdout.buffer, "raw", sys.stdout.buffer)
    for output in outputs:
        rest = memoryview(output)
        while rest:
            if (count := file.write(rest)) is None:
                raise BlockingIOError(errno.EAGAIN, os.strerror(errno.EAGAIN))
            rest = rest[count:]


def _check_output() -> None:
    """Notice a closed pipe even while the input pauses and there is nothing to write."""
    import select

    try:
        descriptor = sys.stdout.fileno()
    except io.UnsupportedOperation:
        return
    if sys.platform != "win32" and stat.S_ISFIFO(os.fstat(descriptor).st_mode):
        poll = select.poll()
        poll.register(descriptor, select.POLLOUT)
        if any(events & (select.POLLERR | select.POLLHUP) for _, events in poll.poll(0)):
            raise BrokenPipeError


def _targets(files: list[str], folder: str, format: str) -> dict[str, str]:
    """The output file for each input file, in a folder that now exists."""
    if "-" in files:
        raise UsageError("--output-dir needs files, not standard input")
    inputs = set(map(os.path.realpath, files))
    sources: dict[str, str] = {}
    for path in files:
        name = os.path.basename(path).removesuffix(".gz").removesuffix(".xz")
        target = os.path.join(folder, f"{os.path.splitext(name)[0]}.{format}")
        if sources.setdefault(target, path) != path:
            raise UsageError(f"{sources[target]} and {path} would both be written to {target}")
        if os.path.realpath(target) in inputs:
            raise UsageError(f"{target} is an input, and would be overwritten")
    os.makedirs(folder, exist_ok=True)
    return {path: target for target, path in sources.items()}
