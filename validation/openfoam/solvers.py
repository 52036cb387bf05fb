"""Steady laminar flow with constant properties, and then the heat on that frozen flow. All is in SI units.

potentialFoam gives no first guess here: in Debian's v1912 it returns speeds of 1e7 m/s on these meshes.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from foam import Json, Stopping, iterate, put, put_field, put_numerics, read_field, run
from poly_mesh import Mesh

DENSITY, VISCOSITY, CONDUCTIVITY, SPECIFIC_HEAT = 1.177, 1.846e-5, 0.02624, 1005.0
INLET_TEMPERATURE, WALL_TEMPERATURE = 353.15, 303.15

AS_INSIDE = "fixedValue; value $internalField"
AT_WALL_TEMPERATURE = f"fixedValue; value uniform {WALL_TEMPERATURE}"
COUPLED = "compressible::turbulentTemperatureCoupledBaffleMixed; Tnbr T; value $internalField; kappaMethod "


@dataclass(frozen=True)
class Flow:
    air: Mesh
    speed: float  # at the inlet
    fields: Path
    dp_total: float
    dp_core: float
    outcome: Json
    gradient: str = "Gauss linear"

    @property
    def capacity_rate(self) -> float:
        return float(DENSITY * SPECIFIC_HEAT * self.speed * self.air.area[self.air.patch["inlet"]].sum())

    @property
    def backflow(self) -> float:
        """The share of the flow that enters again through the outlet."""
        flux = read_field(self.fields / "phi", "outlet")
        return float(abs(flux[flux < 0].sum()) / flux.sum())


@dataclass(frozen=True)
class Fin:
    mesh: Mesh
    conductivity: float
    correction: str = "corrected"


@dataclass(frozen=True)
class Heat:
    rate: float  # given up by the air
    effectiveness: float
    imbalance: float  # of the heat into the walls, relative to that rate
    outcome: Json

    @property
    def ntu(self) -> float:
        return float(-np.log1p(-self.effectiveness))


def put_laminar_flow(case: Path, speed: float) -> None:
    put(case / "constant/turbulenceProperties", "simulationType laminar;")
    outlet = "inletOutlet; inletValue uniform (0 0 0); value $internalField"
    walls = dict(tube="noSlip", interface="noSlip")
    put_field(case / "0/U", "0 1 -1 0 0", f"({speed} 0 0)", inlet=AS_INSIDE, **walls, outlet=outlet)


def solve_flow(
    case: Path,
    air: Mesh,
    core: tuple[float, float],
    speed: float,
    relaxation: float,
    stopping: Stopping,
    start_from: Path | None,
    gradient: str = "Gauss linear",
) -> Flow:
    """By SIMPLEC. `core` holds the x of its two ends. dp_total and dp_core must settle."""
    put(case / "constant/transportProperties", f"transportModel Newtonian; nu {VISCOSITY / DENSITY};")
    put_laminar_flow(case, speed)
    put_field(case / "0/p", "0 2 -2 0 0", 0, outlet="fixedValue; value uniform 0")
    put_numerics(
        case / "system",
        f"""solvers {{
  p {{solver GAMG; smoother DIC; tolerance 1e-12; relTol 0.2; maxIter 4;}}
  U {{solver PBiCGStab; preconditioner DILU; tolerance 1e-12; relTol 0.1; maxIter 5;}}}}
SIMPLE {{consistent yes;}} cache {{grad(U);}}
relaxationFactors {{equations {{U {relaxation};}}}}""",
        gradient=gradient,
    )
    if start_from:
        run(case, "mapFields", str(start_from.resolve() / "flow"), "-consistent", "-sourceTime", "latestTime")
    front, rear = (air.section_mean(x) for x in core)

    def drops(fields: Path) -> list[float]:
        pressure = DENSITY * read_field(fields / "p")
        inlet = np.average(air.beside("inlet", pressure), weights=air.area[air.patch["inlet"]])
        return [float(inlet), front(pressure) - rear(pressure)]

    fields, outcome = iterate(case, "simpleFoam", drops, stopping)
    dp_total, dp_core = drops(fields)
    return Flow(air, speed, fields, dp_total, dp_core, outcome, gradient)


def put_frozen_flow(case: Path, region: str, flow: Flow) -> None:
    """U is zero and only the flux carries heat, so the energy equation has no kinetic term.

    `region` is "air" beside a conducting fin, and empty without one.
    """
    (case / "constant" / region).mkdir(parents=True, exist_ok=True)
    (case / "constant" / region / "polyMesh").symlink_to(flow.fields.parent.resolve() / "constant/polyMesh")
    put_field(
        case / "0" / region / "T",
        "0 0 0 1 0",
        INLET_TEMPERATURE,
        inlet=f"fixedValue; value uniform {INLET_TEMPERATURE}",
        tube=AT_WALL_TEMPERATURE,
        interface=COUPLED + "fluidThermo" if region else AT_WALL_TEMPERATURE,
    )
    put_field(case / "0" / region / "U", "0 1 -1 0 0", "(0 0 0)")
    flux = (flow.fields / "phi").read_bytes()
    as_mass_flux = flux.replace(b"[0 3 -1 ", b"[1 0 -1 ", 1)
    (case / "0" / region / "phi").write_bytes(as_mass_flux if region else flux)
    unknown = "h" if region else "T"
    put_numerics(
        case / "system" / region,
        f"""solvers {{
  {unknown} {{solver GAMG; smoother DILU; tolerance 1e-14; relTol 0.1; maxIter 3;}}}}
SIMPLE {{frozenFlow yes;}} relaxationFactors {{equations {{{unknown} 1;}}}}""",
        gradient=flow.gradient,
    )


def put_conducting_fin(case: Path, fin: Fin) -> None:
    """The air has density 1 and its heat capacity per volume, so that its volume flux is its mass flux."""

    def put_material(region: str, model: str, transport: str, capacity: float, data: str) -> None:
        put(
            case / "constant" / region / "thermophysicalProperties",
            f"thermoType {{type {model}; mixture pureMixture; transport {transport}; thermo hConst; "
            "equationOfState rhoConst; specie specie; energy sensibleEnthalpy;}\n"
            "mixture {specie {molWeight 29;} equationOfState {rho 1;} "
            f"thermodynamics {{Cp {capacity}; Hf 0;}} transport {{{data};}}}}",
        )

    air = f"mu {VISCOSITY / DENSITY}; Pr {VISCOSITY * SPECIFIC_HEAT / CONDUCTIVITY}"
    put_material("air", "heRhoThermo", "const", DENSITY * SPECIFIC_HEAT, air)
    put_material("fin", "heSolidThermo", "constIso", 1, f"kappa {fin.conductivity}")
    put(case / "constant/air/turbulenceProperties", "simulationType laminar;")
    put(case / "constant/regionProperties", "regions (fluid (air) solid (fin));")
    put(case / "constant/g", "dimensions [0 1 -2 0 0 0 0]; value (0 0 0);", "uniformDimensionedVectorField")
    walls = dict(tube=AT_WALL_TEMPERATURE, interface=COUPLED + "solidThermo")
    put_field(case / "0/fin/T", "0 0 0 1 0", WALL_TEMPERATURE, **walls)
    for name in "air/p", "air/p_rgh", "fin/p":
        put_field(case / "0" / name, "1 -1 -2 0 0", 1e5, outlet=AS_INSIDE)
    put_numerics(case / "system")
    solution = "solvers {h {solver GAMG; smoother DIC; tolerance 1e-14; relTol 0.05; maxIter 20;}} SIMPLE {}"
    put_numerics(case / "system/fin", solution, fin.correction)


def solve_heat(case: Path, flow: Flow, fin: Fin | None, drift: float) -> Heat:
    """Without `fin`, the fin is at the temperature of the tubes."""
    region = "air" if fin else ""
    put_frozen_flow(case, region, flow)
    if fin:
        put_conducting_fin(case, fin)
    else:
        put(case / "constant/transportProperties", f"DT {CONDUCTIVITY / DENSITY / SPECIFIC_HEAT};")

    def rates(fields: Path) -> list[float]:
        """Out of the air, and into the walls."""
        temperature = read_field(fields / region / "T")
        leaving = flow.air.outlet_mean(temperature, flow.fields / "phi")
        excess = temperature - WALL_TEMPERATURE
        by_collars = flow.air.wall_heat("tube", excess, CONDUCTIVITY)
        if fin:
            fin_excess = read_field(fields / "fin/T") - WALL_TEMPERATURE
            by_fin = fin.mesh.wall_heat("tube", fin_excess, fin.conductivity)
        else:
            by_fin = flow.air.wall_heat("interface", excess, CONDUCTIVITY)
        return [flow.capacity_rate * (INLET_TEMPERATURE - leaving), by_collars + by_fin]

    solver = "chtMultiRegionSimpleFoam" if fin else "scalarTransportFoam"
    fields, outcome = iterate(case, solver, rates, Stopping(5, 600, drift, residual=1e-3))
    rate, by_walls = rates(fields)
    effectiveness = rate / flow.capacity_rate / (INLET_TEMPERATURE - WALL_TEMPERATURE)
    return Heat(rate, effectiveness, by_walls / rate - 1, outcome)
