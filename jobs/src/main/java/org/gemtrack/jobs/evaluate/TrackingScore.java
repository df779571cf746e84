package org.gemtrack.jobs.evaluate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.sim.Matching;
import org.hipparchus.stat.descriptive.StreamingStatistics;

/** How well some events were reconstructed, by their number of true tracks. */
public final class TrackingScore implements Serializable {

    /** Events of the input that the output lacks, as those that failed a selection. */
    long absent;

    private final SortedMap<Integer, Counts> byMultiplicity = new TreeMap<>();
    private final Map<String, Spread> parameters = new HashMap<>();

    private record Counts(long events, long perfect, long wanted, long matched, long reported, long duplicates)
            implements Serializable {
        Counts plus(Counts other) {
            return new Counts(
                    events + other.events,
                    perfect + other.perfect,
                    wanted + other.wanted,
                    matched + other.matched,
                    reported + other.reported,
                    duplicates + other.duplicates);
        }

        Map<String, Object> row(Object group) {
            return TrackingScore.row(
                    "true_tracks events perfect efficiency fakes duplicates",
                    group,
                    events,
                    100.0 * perfect / events,
                    100.0 * matched / wanted,
                    100.0 * (reported - matched) / reported,
                    100.0 * duplicates / reported);
        }
    }

    private record Spread(StreamingStatistics residuals, StreamingStatistics pulls) implements Serializable {
        Map<String, Object> row(String parameter) {
            double resolution = residuals.getStandardDeviation(), width = pulls.getStandardDeviation();
            String names = "parameter tracks bias resolution pull_mean pull_width";
            return TrackingScore.row(
                    names, parameter, pulls.getN(), residuals.getMean(), resolution, pulls.getMean(), width);
        }
    }

    void add(Matching event) {
        var counts = new Counts(
                1,
                event.isPerfect() ? 1 : 0,
                event.trueTracks(),
                event.matched(),
                event.matches().size(),
                event.duplicates());
        byMultiplicity.merge(event.trueTracks(), counts, Counts::plus);
    }

    void add(String parameter, double residual, double pull) {
        spread(parameter).residuals.addValue(residual);
        spread(parameter).pulls.addValue(pull);
    }

    TrackingScore add(TrackingScore other) {
        absent += other.absent;
        other.byMultiplicity.forEach((tracks, counts) -> byMultiplicity.merge(tracks, counts, Counts::plus));
        other.parameters.forEach((parameter, more) -> {
            spread(parameter).residuals.aggregate(more.residuals);
            spread(parameter).pulls.aggregate(more.pulls);
        });
        return this;
    }

    private Spread spread(String parameter) {
        return parameters.computeIfAbsent(
                parameter, unused -> new Spread(new StreamingStatistics(), new StreamingStatistics()));
    }

    /** Returns the tables by their names. Rates are percentages. */
    public Map<String, Object> values() {
        return row("rates parameters absent_events", rates(), resolutions(), absent);
    }

    public void print(Console console) {
        print(rates(), value -> String.format(Locale.ROOT, "%.2f", value), console);
        console.result("Rates are in percent. Fakes are the reported tracks that match none, duplicates among them.");
        if (absent > 0) {
            console.result("%,d events of the input are not in the output, and do not count.", absent);
        }
        if (!parameters.isEmpty()) {
            console.result("");
            print(resolutions(), value -> Prose.number(value, 3), console);
        }
    }

    private List<Map<String, Object>> rates() {
        var rows = new ArrayList<Map<String, Object>>();
        byMultiplicity.forEach((tracks, counts) -> rows.add(counts.row(tracks)));
        rows.add(byMultiplicity.values().stream()
                .reduce(new Counts(0, 0, 0, 0, 0, 0), Counts::plus)
                .row("all"));
        return rows;
    }

    private List<Map<String, Object>> resolutions() {
        return TruthResiduals.PARAMETERS.stream()
                .filter(parameters::containsKey)
                .map(name -> spread(name).row(name))
                .toList();
    }

    private static Map<String, Object> row(String names, Object... values) {
        var row = new LinkedHashMap<String, Object>();
        Stream.of(names.split(" ")).forEach(name -> row.put(name, values[row.size()]));
        return row;
    }

    private static void print(List<Map<String, Object>> rows, DoubleFunction<String> format, Console console) {
        var table = new ArrayList<List<String>>(List.of(List.copyOf(rows.get(0).keySet())));
        rows.forEach(row -> table.add(row.values().stream()
                .map(value ->
                        value instanceof Double number ? number.isNaN() ? "-" : format.apply(number) : value.toString())
                .toList()));
        console.result("%s", Prose.table(table));
    }
}
