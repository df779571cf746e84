package org.gemtrack.jobs.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Conditions;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.RunResult;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.monitor.SensorResult;
import org.gemtrack.shape.Measurement;
import org.gemtrack.stats.Efficiency;

/** Says what the runs show of one sensor under test. */
public record SensorText(SensorId layer, List<SensorResult> runs, Plan plan) {
    private static final int MOST_PRINTED = 12;

    /** Chance matches that may lower an efficiency by this much are worth a warning. */
    private static final double MANY_BY_CHANCE = 0.005;

    public static List<SensorText> of(RunResult result) {
        return result.sensors().stream()
                .collect(Collectors.groupingBy(SensorResult::layer, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(layer -> new SensorText(layer.getKey(), layer.getValue(), result.plan()))
                .toList();
    }

    public static String name(Key run) {
        return String.valueOf(Objects.requireNonNullElse(run.get(0), "-"));
    }

    /** Returns the names of its own axes. */
    public List<String> axes() {
        Axes axes = plan.detector().axes();
        return IntStream.range(0, axes.across())
                .filter(axis -> layer.axis() != 1 - axis)
                .mapToObj(axis -> Field.axis(axes.across(axis)))
                .toList();
    }

    void print(Console console) {
        console.result(
                "Layer %s, under test%s",
                "" + layer, runs.size() > MOST_PRINTED ? ", in its first runs; sensors/ has all" : "");
        console.result("%s", Prose.table(table(MOST_PRINTED)).indent(2).stripTrailing());
        timing().ifPresent(text -> console.result("  %s", text));
    }

    /** Returns a header, and a row for each of the first runs. */
    public List<List<String>> table(int most) {
        var rows = new ArrayList<List<String>>();
        rows.add(Stream.concat(
                        Stream.of("run", "efficiency (%)", "cluster size", "median charge"),
                        axes().stream().map(axis -> "resolution " + axis + Prose.in(plan.unit())))
                .toList());
        runs.stream().limit(most).forEach(run -> {
            Efficiency share = run.efficiency();
            var percent = new Measurement(
                    100 * share.value(), 100 * Math.max(share.high() - share.value(), share.value() - share.low()));
            Stream<Measurement> figures = Stream.concat(
                    Stream.of(percent, run.size(), run.charge()),
                    IntStream.range(0, axes().size()).mapToObj(run::resolution));
            rows.add(Stream.concat(
                            Stream.of(name(run.run())),
                            figures.map(figure -> Prose.measured(figure.value(), figure.error())))
                    .toList());
        });
        return rows;
    }

    /** Says what the reference in time did, if there is one. */
    public Optional<String> timing() {
        Set<SensorId> references =
                new TreeSet<>(plan.detector().description().roles().timeReferences());
        long late = runs.stream().mapToLong(SensorResult::outOfTime).sum(),
                tests = runs.stream().mapToLong(run -> run.efficiency().tests()).sum();
        return references.isEmpty() || tests == 0
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "%.0f%% of the tracks through it have a cluster in layers %s, and test it. Up to %s%% of those matched by chance.",
                        100.0 * tests / (tests + late),
                        references,
                        Prose.number(100 * mostByChance(), 2)));
    }

    private double mostByChance() {
        return runs.stream()
                .mapToDouble(SensorResult::chance)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    List<String> warnings(boolean aligned) {
        var warnings = new ArrayList<String>();
        if (layer.isAmong(plan.detector().description().roles().split())) {
            warnings.add(
                    "Some tracks have their hits of layer " + layer
                            + " in the event before or after, so it has no efficiency. A readout may merge or split events. If the telescope is just slower, name a fast layer in detector.time-reference.");
        }
        runs.stream()
                .filter(run -> run.fastPlane().isPresent())
                .max(Comparator.comparingLong(SensorResult::clusters))
                .ifPresent(run -> {
                    SensorResult.FastPlane fast = run.fastPlane().orElseThrow();
                    warnings.add(String.format(
                            Locale.ROOT,
                            "Layer %s reads %.1f%% efficient%s, but %.1f%% for the tracks with a cluster in layer %s. The others are probably out of time: set detector.time-reference = [%s].",
                            layer,
                            100 * run.efficiency().value(),
                            runs.size() > 1 ? " in run " + name(run.run()) : "",
                            100 * fast.efficiency(),
                            fast.layer(),
                            fast.layer()));
                });
        if (mostByChance() > MANY_BY_CHANCE) {
            warnings.add(
                    "Up to " + Prose.number(100 * mostByChance(), 2) + "% of the tracks that test layer " + layer
                            + " matched the reference in time by chance, which lowers its efficiency. Its upper error allows for that. Narrow the reference's time-window, or lower the rate.");
        }
        Conditions conditions = plan.setup().conditions();
        List<String> unknown = runs.stream()
                .filter(run -> !conditions.responses().containsKey(run.run()))
                .map(run -> name(run.run()))
                .toList();
        if (!aligned && plan.settings().detector().responseFile().isPresent() && !unknown.isEmpty()) {
            warnings.add("detector.response has nothing for runs " + Prose.some(unknown) + ", so layer " + layer
                    + " has plain centroids and one error there. Add --align to learn them.");
        }
        return warnings;
    }
}
