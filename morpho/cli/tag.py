"""`morpho tag`: one reading for each word of raw text or CoNLL-U."""

import argparse
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, closing, nullcontext
from functools import partial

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
        if args.dask and targets:
            from morpho.integrations.dask import Cluster

            with closing(Cluster(args.dask, job)) as cluster:
                return cluster.tag_files(targets, args.input, args.encoding)
        with _runner(job, args) as run_all:
            if targets:
                for source, target in targets.items():
                    tag_file(
                        job, source, target, args.input, args.encoding, run_all, len(targets) > 1
                    )
                return None
            for output in run_all(job.reader(args.input, args.encoding).batches(files)):
                sys.stdout.buffer.write(output)
                sys.stdout.buffer.flush()
    return None


def _runner(job: Job, args: argparse.Namespace) -> AbstractContextManager[Runner]:
    if args.dask:
        from morpho.integrations.dask import Cluster

        return Cluster(args.dask, job)
    jobs = min(args.jobs or os.cpu_count() or 1, _MOST_JOBS)
    if jobs == 1:
        return nullcontext(partial(map, job))
    from morpho.disambiguation.tagger.parallel import Pool

    return Pool(job, jobs)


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
