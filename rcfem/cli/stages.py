"""Check lifting, transport and the other stages, and find the one that governs."""

import json
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

import rcfem
from rcfem.cli import common
from rcfem.display.units import Display

if TYPE_CHECKING:
    from rcfem.precast.stages import Stages


def arguments(parser: ArgumentParser) -> None:
    common.add_model(parser)
    parser.add_argument("--stage", metavar="NAME", help="run this stage alone")
    common.add_elements(parser)
    common.add_workers(parser)
    common.add_output(parser, "save the governing stage's worst case as a JSON model", False)
    common.add_display(parser)
    common.add_json(parser)


def run(args: Namespace) -> None:
    from rcfem.saving import check_target

    if args.output is not None:
        check_target(args.output, args.force)
    with common.on_all_cores(args, "stages") as (pool, progress):
        model = common.read_model(args)
        result = rcfem.stages(model, args.stage, args.elements, progress, pool)
    _deliver(args, result, common.display_of(args, model))


def _deliver(args: Namespace, result: "Stages", display: Display) -> None:
    from rcfem.display.stages import stages_text
    from rcfem.precast.stages import NOT_CONVERGED, worst_stage

    if args.output is not None:  # one that did not converge is saved too, to be looked into
        common.deliver(args, json.dumps(worst_stage(result).model, indent=2) + "\n")
    common.show(args, result, lambda: stages_text(result, display))
    for stage in result.stages:
        if stage.status == NOT_CONVERGED:
            raise rcfem.ConvergenceError(f"In the stage {stage.name!r}: {stage.verdict}")
