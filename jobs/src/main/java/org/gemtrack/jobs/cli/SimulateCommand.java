package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.simulate.BeamTestRows;
import org.gemtrack.jobs.simulate.ScenarioRuns;
import org.gemtrack.jobs.simulate.ScenarioRuns.Run;
import org.gemtrack.jobs.simulate.Simulation;
import org.gemtrack.jobs.simulate.Simulator;
import org.gemtrack.jobs.simulate.StreamRows;
import org.gemtrack.sim.Chamber;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Telescope;
import org.gemtrack.sim.beamline.Campaign;
import org.gemtrack.sim.beamline.FreeRunning;
import org.gemtrack.sim.beamline.StripTelescope;
import org.gemtrack.sim.beamline.ThresholdScan;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        footer = "%nExample:%n  gemtrack simulate telescope --events 20000 --output raw",
        description = "Writes simulated events, with the truth behind them.",
        showDefaultValues = true)
final class SimulateCommand implements Callable<Integer> {
    static final List<Double> ANGLES = List.of(0.0, 30.0, 43.6);

    private static final String SCENARIOS =
            "pads, lines, circles, mixed, spheres, helices, showers, tpc, telescope, calorimeter, scan, campaign, strips, stream";

    @Parameters(
            paramLabel = "SCENARIO",
            description = "One of " + SCENARIOS + ".",
            showDefaultValue = CommandLine.Help.Visibility.NEVER)
    private String scenario = "";

    @Option(names = "--events", paramLabel = "N", description = "How many events.")
    private long events = 10_000;

    @Option(names = "--seed", paramLabel = "S", description = "The same seed gives the same events.")
    private long seed = 1;

    @Option(
            names = "--angles",
            paramLabel = "DEGREES",
            split = ",",
            description = "For pads and calorimeter: the beam's angle in each run.")
    private List<Double> angles = new ArrayList<>(ANGLES);

    @Option(names = "--runs", paramLabel = "N", description = "For campaign: the runs that share the events.")
    private int runs = 8;

    @Option(names = "--dimension", paramLabel = "2|3", description = "For lines and mixed: the number of axes.")
    private int dimension = 2;

    @Option(names = "--tracks", paramLabel = "MIN-MAX", description = "For free tracks: how many in an event.")
    private String tracks = "1-5";

    @Option(names = "--hits", paramLabel = "MIN-MAX", description = "For free tracks: the hits on each.")
    private String hits = "20-30";

    @Option(
            names = "--noise",
            paramLabel = "FRACTION",
            description = "For free tracks: the share of hits that are noise.")
    private double noise = 0.05;

    @Option(names = "--resolution", paramLabel = "SIGMA", description = "For free tracks: the error of a hit.")
    private double resolution = 0.2;

    @Mixin
    private OutputOptions output = new OutputOptions();

    private final Supplier<Session> sessions;

    SimulateCommand(Supplier<Session> sessions) {
        this.sessions = sessions;
    }

    @Override
    public Integer call() throws IOException {
        Session session = sessions.get();
        if (events < 1) {
            throw new UserError("--events %d: at least one event is needed", events);
        }
        BeamTest test = beamTest();
        Simulator<?> simulator = test != null
                ? new BeamTestRows(test)
                : scenario.equals("stream")
                        ? new StreamRows(new FreeRunning(seed))
                        : new ScenarioRuns(runs(), events, seed);
        Simulation<?> simulation = new Simulation<>(simulator, events);
        try (OutputFolder folder = output.open(session.storage())) {
            var manifest = new Manifest("simulate");
            simulation.write(session, folder, "events");
            manifest.put("scenario", scenario);
            manifest.put("events", events);
            manifest.put("seed", seed);
            if (test != null) {
                folder.write("_truth.csv", test.truth());
            } else if (scenario.equals("stream")) {
                folder.write("_truth.csv", new FreeRunning(seed).truth());
            } else if (scenario.matches("pads|calorimeter")) {
                ScenarioRuns.writeGains(PadBeam.withGains(seed), folder);
                manifest.put("angles", angles);
            } else if (scenario.equals("telescope")) {
                folder.write("_layers.csv", Telescope.misaligned(seed).truth());
            } else if (!scenario.equals("tpc")) {
                manifest.put(
                        "free_tracks",
                        new TreeMap<>(
                                Map.of("tracks", tracks, "hits", hits, "noise", noise, "resolution", resolution)));
            }
            folder.publish(manifest);
            session.console().result("%,d simulated events%nOutput: %s", events, Storage.show(folder.path()));
        }
        return 0;
    }

    private @Nullable BeamTest beamTest() {
        return switch (scenario) {
            case "scan" -> new ThresholdScan(seed, events);
            case "campaign" -> new Campaign(seed, events, runCount());
            case "strips" -> new StripTelescope(seed, 1.5);
            default -> null;
        };
    }

    private int runCount() {
        if (runs < 1 || runs > events) {
            throw new UserError("--runs %d: expected from 1 to the number of events", runs);
        }
        return runs;
    }

    private List<Run> runs() {
        try {
            return switch (scenario) {
                case "pads" -> ScenarioRuns.angleScan(PadBeam.withGains(seed), angles);
                case "calorimeter" -> ScenarioRuns.angleScan(ScenarioRuns.calorimeter(seed), angles);
                case "telescope" -> List.of(new Run(1, Telescope.misaligned(seed)));
                case "tpc" -> List.of(new Run(1, Chamber.PIXELS));
                case "lines" -> free(dimension, "line");
                case "circles" -> free(2, "circle");
                case "mixed" -> free(dimension, "line", dimension == 2 ? "circle" : "helix");
                case "spheres" -> free(3, "sphere");
                case "helices" -> free(3, "helix");
                case "showers" -> free(3, "line", "ellipsoid");
                default -> throw new UserError("there is no scenario \"%s\"; choose one of %s", scenario, SCENARIOS);
            };
        } catch (IllegalArgumentException e) {
            throw new UserError("cannot simulate %s: %s", scenario, String.valueOf(e.getMessage()));
        }
    }

    private List<Run> free(int axes, String... shapes) {
        if (axes != 2 && axes != 3) {
            throw new UserError("--dimension %d: expected 2 or 3", axes);
        }
        int[] trackRange = range("--tracks", tracks), hitRange = range("--hits", hits);
        return List.of(new Run(
                1,
                FreeTracks.of(axes, resolution, shapes)
                        .tracks(trackRange[0], trackRange[1])
                        .hits(hitRange[0], hitRange[1])
                        .noise(noise)));
    }

    private static int[] range(String option, String text) {
        Matcher range = Pattern.compile("(\\d{1,7})(?:-(\\d{1,7}))?").matcher(text);
        if (!range.matches()) {
            throw new UserError("%s %s: expected a count such as 3, or a range such as 1-5", option, text);
        }
        return new int[] {
            Integer.parseInt(range.group(1)), Integer.parseInt(range.group(range.group(2) == null ? 1 : 2))
        };
    }
}
