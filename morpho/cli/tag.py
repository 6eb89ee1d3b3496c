"""`morpho tag`: one reading for each word of raw text or CoNLL-U."""

import argparse
import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing

from morpho.cli.options import add_encoding, add_format, add_model, add_tagset, natural, open_tagset
from morpho.cli.tagger_options import add_tagger, open_tagger
from morpho.disambiguation.tagger.batches import INPUTS, Batch
from morpho.disambiguation.tagger.job import Job, tag_file
from morpho.errors import UsageError

Runner = Callable[[Iterable[Batch]], Iterator[bytes]]

# Windows can wait for no more processes than this.
_MOST_JOBS = 61 if sys.platform == "win32" else 256


def add_arguments(parser: argparse.ArgumentParser) -> None:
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
    targets = _targets(files, args.output_dir, args.format) if args.output_dir else None
    with closing(open_tagger(args)) as tagger:
        job = Job(tagger, args.format, args.trace, open_tagset(args), args.particles)
        jobs = min(args.jobs or os.cpu_count() or 1, _MOST_JOBS)
        batches = job.reader(args.input, args.encoding).batches(files)

        def write_files(run_all: Runner | None, targets: dict[str, str]) -> None:
            for pair in targets.items():
                tag_file(job, *pair, args.input, args.encoding, run_all, len(targets) > 1)

        if args.dask:
            from morpho.integrations.dask import Cluster

            with closing(Cluster(args.dask, job)) as cluster:
                if targets:
                    cluster.tag_files(targets, args.input, args.encoding)
                else:
                    _print(cluster.run_all(batches))
        elif jobs > 1:
            from morpho.disambiguation.tagger.parallel import Pool

            with Pool(job, jobs) as pool:
                if targets:
                    write_files(pool.run_all, targets)
                else:
                    pool.watch(lambda: _print(pool.run_all(batches)), _check_output)
        elif targets:
            write_files(None, targets)
        else:
            _print(map(job, batches))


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
