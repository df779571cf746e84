package org.gemtrack.jobs.align;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.Alignment;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Period;
import org.gemtrack.detector.Response;
import org.gemtrack.detector.Roles;
import org.gemtrack.event.Key;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.side.HotChannelFile;
import org.gemtrack.jobs.input.side.PeriodFile;
import org.gemtrack.jobs.input.side.ResponseFile;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.text.AlignmentText;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.survey.Showers;

/** Writes an alignment as settings that a person can read and edit, with the files that they name. */
record DetectorConf(Alignment alignment, Showers showers, List<Period> periods, Settings given, Layout layout) {
    static final String FILE = "alignment/detector.conf";

    private static final String HOT = "hot-channels.csv", RESPONSE = "response.csv", PERIODS = "periods.csv";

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
              # The input has each layer at a depth, and with an extent and a pitch. About its pivot, the layer is then
              # mirrored, turned by right angles and by its turn, and tilted. Last it is shifted, and raised in depth.
              # Turns and tilts are in degrees, and scattering is in milliradians. The usual hits, close together and in all, tell showers.
            """;

    /** Returns the settings with the layers placed, and with the responses that were given. */
    Settings draft(OutputFolder output) throws IOException {
        output.write(
                "alignment/" + HOT,
                StripSide.named(HotChannelFile.text(alignment.detector(), PeriodFile.hotSets(periods))));
        Settings placed = given.with(
                learned() + (periods.isEmpty() && given.detector().hasPeriods() ? "detector.periods = auto" : ""),
                output.draft(FILE).toString());
        if (!periods.isEmpty()) {
            // Its values are left out where they are those that the settings have, after rounding.
            output.write(
                    "alignment/" + PERIODS,
                    StripSide.named(new PeriodFile(
                                    placed.detector()
                                            .description(alignment.detector().axes(), Map.of(), null),
                                    layout)
                            .text(periods)));
        }
        return placed;
    }

    /** Completes the draft, and returns the settings that it then gives. */
    Settings write(OutputFolder output, Storage storage, Map<Key, Map<Integer, Response>> responses)
            throws IOException {
        String learned = learned();
        if (!responses.isEmpty()) {
            output.write(
                    "alignment/" + RESPONSE,
                    StripSide.named(
                            ResponseFile.text(responses, alignment.detector().axes(), layout.runKind())));
            learned += "\n# Each run's η corrections and errors by cluster size.\ndetector.response = \"" + RESPONSE
                    + "\"\n";
        }
        var text = new StringBuilder(HEAD);
        var said = new AlignmentText(alignment, given.lengthUnit());
        Stream.concat(said.assumptions().stream(), said.warnings().stream())
                .forEach(note -> text.append(("- " + note)
                        .replaceAll("(.{1,112})(\\s+|$)", "#   $1\n")
                        .replace("#   - ", "# - ")));
        text.append("\n" + learned);
        List<String> carried = new ArrayList<>();
        for (Map.Entry<String, String> setting : given.given().entrySet()) {
            String key = setting.getKey(),
                    copy = COPIED.get(key),
                    file = String.valueOf(given.all().get(key)).strip();
            if (copy != null && !file.equals("none")) {
                try (InputStream in = storage.open(file)) {
                    output.write("alignment/" + copy, in.readAllBytes());
                }
                carried.add(key + " = ${here}\"" + copy + "\"");
            } else if (!rules().containsKey(key)
                    && (!key.matches("(detector|output)\\..*|mip\\.constants") || isCarried(key))) {
                carried.add(key + " = " + setting.getValue());
            }
        }
        if (!carried.isEmpty()) {
            text.append("\n# The other settings that were given.\n" + String.join("\n", carried) + "\n");
        }
        output.write(FILE, StripSide.named(text.toString()));
        return given.with(learned, output.draft(FILE).toString());
    }

    /** Tells whether a setting of the detector is one that was not learned, and so is not written otherwise. */
    private boolean isCarried(String key) {
        return key.matches(
                        "detector\\.(eta|corryvreckan|layers\\..*\\.(name|pixels|position|orientation|corryvreckan))")
                || (key.equals("detector.periods") && !given.detector().hasPeriods())
                || (key.equals("detector.response") && !given.detector().hasResponses())
                || alignment.layers().stream()
                        .anyMatch(layer -> layer.fitted() == null
                                && !key.endsWith("mask-file")
                                && key.startsWith(StripSide.named(
                                        "detector.layers." + layer.sensor().layer() + ".")));
    }

    /** Returns the settings that describe the detector, and those of the search that were left open. */
    private String learned() {
        var text = new StringBuilder();
        if (!rules().isEmpty()) {
            text.append("# What makes a track. A hit is a cluster here.\n");
            rules().forEach((key, value) -> text.append(key + " = " + value + "\n"));
        }
        double tails = given.isAuto("detector.tails")
                ? alignment.rules().tails()
                : given.tracking().tails();
        Roles roles = alignment.roles();
        text.append("\ndetector {\n  # The channels that fire by themselves, in a file beside this one.\n")
                .append("  hot-channels = \"" + HOT + "\"\n\n")
                .append(
                        "  # The search allows for this many times the scattering, since slow particles scatter more.\n")
                .append("  tails = " + Prose.number(tails, 6) + "\n\n")
                .append("  under-test = " + new TreeSet<>(roles.underTest()) + "\n  left-out = "
                        + new TreeSet<>(roles.leftOut()))
                .append("\n  time-reference = " + new TreeSet<>(roles.timeReferences()) + "\n  binary = "
                        + new TreeSet<>(roles.binary()) + "\n\n")
                .append(LAYERS);
        Detector detector = alignment.detector();
        for (AlignedLayer layer : alignment.layers()) {
            Showers.Usual usual = layer.fitted() == null
                    ? null
                    : showers.usual(detector.slot(layer.sensor().layer()));
            text.append(new LayerConf(layer, alignment, usual).text());
        }
        return StripSide.named(text + "}\n")
                + (periods.isEmpty()
                        ? ""
                        : "\n# How the layers change in the course of the input. Its rows go over the values above.\ndetector.periods = \""
                                + PERIODS + "\"\n");
    }

    private Map<String, Object> rules() {
        TrackFinder finder = given.finder();
        int learned = alignment.rules().fewestLayers();
        int layers = finder.fewestHits() > 0 ? Math.min(learned, finder.fewestHits()) : learned;
        var rules = new LinkedHashMap<String, Object>();
        if (given.given().containsKey("fit.min-layers")) {
            layers = finder.fewestLayers();
        } else {
            rules.put("fit.min-layers", layers);
        }
        if (finder.fewestHits() == 0) {
            rules.put("fit.min-hits", Math.max(3, layers));
        }
        if (!given.given().containsKey("fit.one-hit-per-layer")) {
            rules.put("fit.one-hit-per-layer", true);
        }
        return rules;
    }
}
