package org.gemtrack.jobs.align;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.Alignment;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Period;
import org.gemtrack.detector.Roles;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.side.BeamFile;
import org.gemtrack.jobs.input.side.HotChannelFile;
import org.gemtrack.jobs.input.side.PeriodFile;
import org.gemtrack.jobs.input.side.ResponseFile;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.text.AlignmentText;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;

/** An alignment as settings. They are written so that a person can read and edit them, with the files that they name. */
final class DetectorConf {
    static final String FILE = "alignment/detector.conf";

    /** The settings that name a file, and the name of its copy. */
    private static final Map<String, String> COPIED =
            Map.of("input.mask", "mask.txt", "input.pedestals", "pedestals.txt");

    private static final String HEAD = """
            # A detector that gemtrack learned. Give this file as --config, and nothing is learned again.
            # Every value is an ordinary setting, which conf/defaults.conf explains.  Lengths are in the input's unit.
            # With --align, what is set here is kept: delete a value to have it learned anew.
            #
            # Tracks could not determine everything:
            """;
    private static final String LAYERS = """
            The input has each layer at a depth, and with an extent and a pitch. About its pivot, the layer is then
            mirrored, turned by right angles and by its turn, and tilted. Last it is shifted, and raised in depth.
            Turns and tilts are in degrees, scattering is in milliradians, and material is in radiation lengths.
            The efficiency is what the search assumes. The usual hits, close together and in all, tell showers.
            """;

    /** A setting, with a number, a flag, a word or a list of those. */
    record Line(String name, Object value, String remark) {}

    /** Some settings whose keys begin alike, under a comment. */
    private record Block(String comment, String path, List<Line> lines) {}

    private final Alignment alignment;
    private final Settings given;
    private final Layout layout;
    private final List<Block> blocks = new ArrayList<>();

    /** The texts of the files beside it, by their names. */
    private final Map<String, Supplier<String>> files = new TreeMap<>();

    DetectorConf(Alignment alignment, List<Readout> sample, Settings given, Layout layout) {
        this.alignment = alignment;
        this.given = given;
        this.layout = layout;
        Detector detector = alignment.detector();
        Description learned = detector.description();
        blocks.add(new Block("What makes a track. A hit is a cluster here.", "fit", rules()));
        blocks.add(new Block("The particles: how widely their momenta differ, and where they head.", "beam", beam()));
        blocks.add(new Block("The layers' parts, and the files beside this one.", "detector", whole()));
        var showers = new Showers(detector, given.detector().usualHits(), () -> sample);
        for (int slot = 0; slot < detector.size(); slot++) {
            AlignedLayer layer = alignment.layers().get(slot);
            blocks.add(new Block(
                    slot == 0 ? LAYERS : "",
                    "detector.layers." + layer.sensor().id(),
                    LayerConf.of(layer, learned, showers.usual(slot))));
        }
        learned.passive()
                .forEach(layer -> blocks.add(
                        new Block("", "detector.layers." + layer.layer(), LayerConf.of(layer, learned.axes()))));
    }

    /** Returns those that were left open. */
    private List<Line> rules() {
        TrackFinder finder = given.finder();
        int learned = alignment.rules().fewestLayers();
        int layers = given.given().containsKey("fit.min-layers")
                ? finder.fewestLayers()
                : finder.fewestHits() > 0 ? Math.min(learned, finder.fewestHits()) : learned;
        return List.of(
                new Line("min-layers", layers, ""),
                new Line("min-hits", finder.fewestHits() > 0 ? finder.fewestHits() : Math.max(3, layers), ""),
                new Line(
                        "one-hit-per-layer",
                        given.given().containsKey("fit.one-hit-per-layer")
                                ? requireNonNull(given.all().get("fit.one-hit-per-layer"))
                                : true,
                        ""));
    }

    private List<Line> beam() {
        Beam beam = alignment.detector().beam();
        Axes axes = alignment.detector().axes();
        Function<Vector2, Object> pair =
                both -> beam.hasDirection() ? requireNonNull(LayerConf.first(axes.across(), both)) : "auto";
        Map<Key, Beam> runs = alignment.conditions().beams();
        return List.of(
                new Line("momentum", Double.isNaN(beam.momentum()) ? "auto" : beam.momentum(), ""),
                new Line("spread", Double.isNaN(beam.spread()) ? "auto" : beam.spread(), ""),
                new Line("slopes", pair.apply(beam.slopes()), ""),
                new Line("divergence", pair.apply(beam.divergence()), ""),
                file("by-run", "beams.csv", runs.isEmpty(), () -> BeamFile.text(runs, axes, layout.runKind())));
    }

    private List<Line> whole() {
        Conditions conditions = alignment.conditions();
        Detector detector = conditions.base();
        Roles roles = detector.description().roles();
        List<Period> periods = conditions.periods();
        return List.of(
                new Line("under-test", DetectorSettings.names(roles.underTest()), ""),
                new Line("left-out", DetectorSettings.names(roles.leftOut()), ""),
                new Line("time-reference", DetectorSettings.names(roles.timeReferences()), ""),
                new Line("binary", DetectorSettings.names(roles.binary()), ""),
                new Line("split-events", DetectorSettings.names(roles.split()), ""),
                new Line(
                        "tails",
                        given.isAuto("detector.tails")
                                ? alignment.rules().tails()
                                : given.tracking().tails(),
                        "the search allows for so many times the scattering"),
                file(
                        "hot-channels",
                        "hot-channels.csv",
                        false,
                        () -> HotChannelFile.text(detector, PeriodFile.hotSets(periods))),
                given.detector().hasResponses()
                        ? file(
                                "response",
                                "response.csv",
                                conditions.responses().isEmpty(),
                                () -> ResponseFile.text(conditions.responses(), detector.axes(), layout.runKind()))
                        : new Line("response", "none", ""),
                given.detector().hasPeriods()
                        ? file(
                                "periods",
                                "periods.csv",
                                periods.isEmpty(),
                                () -> new PeriodFile(detector.description(), layout).text(periods))
                        : new Line("periods", "none", ""));
    }

    private Line file(String setting, String name, boolean empty, Supplier<String> text) {
        if (!empty) {
            files.put(name, text);
        }
        return new Line(setting, empty ? "auto" : name, "");
    }

    private Map<String, Object> values() {
        var values = new HashMap<String, Object>();
        blocks.forEach(block -> block.lines.forEach(line -> values.put(block.path + "." + line.name, line.value)));
        return values;
    }

    /** Returns the settings that were given, with these over them. */
    Settings settings() {
        return given.with(values(), FILE);
    }

    void write(OutputFolder output, Storage storage) throws IOException {
        for (Map.Entry<String, Supplier<String>> file : files.entrySet()) {
            output.write("alignment/" + file.getKey(), file.getValue().get());
        }
        var text = new StringBuilder(HEAD);
        var said = new AlignmentText(alignment, given.lengthUnit());
        Stream.concat(said.assumptions().stream(), said.warnings().stream())
                .forEach(note -> text.append(("- " + note)
                        .replaceAll("(.{1,112})(\\s+|$)", "#   $1\n")
                        .replace("#   - ", "# - ")));
        for (Block block : blocks) {
            text.append(
                    "\n" + block.comment.lines().map(line -> "# " + line + "\n").collect(Collectors.joining())
                            + block.path + " {\n");
            for (Line line : block.lines) {
                String setting = "  " + line.name + " = " + text(line.value);
                text.append(
                        (line.remark.isEmpty() ? setting : String.format("%-42s # %s", setting, line.remark)) + "\n");
            }
            text.append("}\n");
        }
        List<String> carried = carried(output, storage);
        output.write(
                FILE,
                text
                        + (carried.isEmpty()
                                ? ""
                                : "\n# The other settings that were given.\n" + String.join("\n", carried) + "\n"));
    }

    private static String text(Object value) {
        if (value instanceof List<?> list) {
            return list.stream().map(DetectorConf::text).toList().toString();
        }
        return value instanceof Double number ? Prose.exact(number) : value.toString();
    }

    /** Returns the settings that were given and not learned, after copying the files that they name. */
    private List<String> carried(OutputFolder output, Storage storage) throws IOException {
        Set<String> written = values().keySet();
        var carried = new ArrayList<String>();
        for (Map.Entry<String, String> setting : given.given().entrySet()) {
            String key = setting.getKey(),
                    copy = COPIED.get(key),
                    file = String.valueOf(given.all().get(key)).strip();
            if (copy != null && !file.equals("none")) {
                try (InputStream in = storage.open(file)) {
                    output.write("alignment/" + copy, in.readAllBytes());
                }
                carried.add(key + " = ${here}\"" + copy + "\"");
            } else if (!written.contains(key)
                    && !key.matches(
                            "output\\..*|mip\\.constants|detector\\.(pitch|scattering|material|layers\\..*\\.mask-file)")) {
                carried.add(key + " = " + setting.getValue());
            }
        }
        return carried;
    }
}
