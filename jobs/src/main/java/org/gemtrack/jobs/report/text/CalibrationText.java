package org.gemtrack.jobs.report.text;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.calibration.Calibration;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.RunValue;
import org.gemtrack.calibration.Signals;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.text.Prose;

/** Says what a calibration found. */
public final class CalibrationText {
    private static final int MOST_RUNS = 12;

    private CalibrationText() {}

    public static void print(Calibration calibration, Console console) {
        List<ChannelValue> channels = calibration.channels();
        if (channels.isEmpty()) {
            console.result("Nothing was calibrated: there are no hits");
            return;
        }
        boolean byLayer = channels.stream().allMatch(row -> row.chip() == null && row.channel() == null);
        var counts = new StringJoiner(", ");
        var health = new StringJoiner(", ");
        calibration.counts().forEach((name, count) -> {
            if (count > 0) {
                (name.matches("dead|unlit|noisy") ? health : counts)
                        .add(String.format(
                                Locale.ROOT, name.matches("channel|chip|layer") ? "%,d by %s" : "%,d %s", count, name));
            }
        });
        console.result("MIP values of %,d %s: %s", channels.size(), byLayer ? "layers" : "channels", counts);
        if (health.length() > 0) {
            console.result("  %s", health);
        }
        channels.stream()
                .filter(calibration::hasFailed)
                .map(row -> String.valueOf(row.failure()))
                .collect(Collectors.groupingBy(
                        reason -> reason.replaceFirst("^\\d+ entries are fewer", "fewer entries"),
                        TreeMap::new,
                        Collectors.counting()))
                .forEach((reason, count) -> console.result("  %,d failed: %s", count, reason));
        if (calibration.isOfOneKind()) {
            printRuns(calibration.angles(), console);
        } else {
            printLayers(channels, console);
        }
    }

    private static void printLayers(List<ChannelValue> channels, Console console) {
        Map<Integer, Double> layers = channels.stream()
                .filter(row -> row.peak().isFitted())
                .collect(Collectors.groupingBy(
                        ChannelValue::layer, TreeMap::new, Collectors.averagingDouble(ChannelValue::mpv)));
        console.result(
                "  By layer: %s",
                Prose.some(layers.entrySet().stream()
                        .map(layer -> StripSide.named(layer.getKey() + " has ") + Prose.number(layer.getValue(), 4))
                        .toList()));
    }

    /** Names the layers whose readout spoils their spectra. */
    public static List<String> warnings(Calibration calibration) {
        var layers = new EnumMap<Signals.Fault, SortedSet<Integer>>(Signals.Fault.class);
        calibration
                .signals()
                .keySet()
                .forEach(layer -> calibration
                        .fault(layer)
                        .ifPresent(fault -> layers.computeIfAbsent(fault, unused -> new TreeSet<>())
                                .add(layer)));
        var warnings = new ArrayList<String>();
        layers.forEach((fault, some) -> {
            switch (fault) {
                case NEGATIVE ->
                    warnings.add("The signals of layers " + some
                            + " are negative, so they have no MIP value. If that is their polarity, set input.negative-layers = "
                            + some + ".");
                case MOSTLY_CLIPPED ->
                    warnings.add(
                            "The peak of layers " + some
                                    + " is clipped: a large part of their hits have the greatest signal. They have no MIP value; lower the gain.");
                case CLIPPED ->
                    warnings.add(
                            "Over a tenth of the signals of layers " + some
                                    + " are clipped at the greatest value. Their MIP values rest on the part below, and their clusters' charges are too low.");
                case BINARY -> {}
            }
        });
        return warnings;
    }

    /** Averages each run over its layers and angle bins. */
    private static void printRuns(List<AnglePeaks> angles, Console console) {
        Map<Key, AnglePeaks.Mean> runs = AnglePeaks.means(row -> row.bin().run(), angles);
        if (!runs.isEmpty() && runs.size() <= MOST_RUNS) {
            console.result("  %8s %8s %10s %14s", "run", "degrees", "raw MIP", "corrected MIP");
            runs.forEach((run, mean) -> console.result(
                    "  %8s %8.1f %10.4g %14.4g",
                    Objects.requireNonNullElse(run.get(0), "-"), mean.degrees(), mean.raw(), mean.corrected()));
        }
    }

    /** Says how layers differ from run to run. The gain of a layer under test is a result, and no finding. */
    public static List<String> changes(Calibration calibration, Set<Integer> underTest) {
        var findings = new ArrayList<String>();
        calibration.runs().stream()
                .collect(Collectors.groupingBy(RunValue::layer, TreeMap::new, Collectors.toList()))
                .forEach((layer, runs) -> {
                    forEachSpell(runs, run -> run.scale().value(), (first, range) -> {
                        if (first.scale().value() != 1 && !StripSide.isAmong(layer, underTest)) {
                            findings.add(String.format(
                                    Locale.ROOT,
                                    "The gain of layer %d is %+.1f%% from its first in %s. The constants are those of the first, and gains/ has each run's scale.",
                                    layer,
                                    100 * (first.scale().value() - 1),
                                    range));
                        }
                    });
                    forEachSpell(
                            runs,
                            RunValue::dead,
                            (first, range) -> name(first.dead(), layer)
                                    .ifPresent(pads -> findings.add("Dead only in " + range + ": " + pads + ".")));
                    forEachSpell(
                            runs,
                            RunValue::noisy,
                            (first, range) -> name(first.noisy(), layer)
                                    .ifPresent(pads -> findings.add("Noisy only in " + range
                                            + ", and calibrated without that: " + pads + ".")));
                });
        return HistoryText.capped(findings);
    }

    /** Gives the first of each series of runs that agree in some value, and the series in words. */
    private static void forEachSpell(
            List<RunValue> runs, Function<RunValue, Object> value, BiConsumer<RunValue, String> action) {
        for (int from = 0, to = 1; to <= runs.size(); to++) {
            if (to == runs.size() || !value.apply(runs.get(to)).equals(value.apply(runs.get(from)))) {
                action.accept(
                        runs.get(from),
                        HistoryText.runs(runs.get(from).run(), runs.get(to - 1).run()));
                from = to;
            }
        }
    }

    private static Optional<String> name(Set<Pad> pads, int layer) {
        return pads.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        Prose.some(pads.stream().map(pad -> pad.show(layer)).toList()));
    }
}
