package org.gemtrack.jobs.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.calibration.Change;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.report.page.PadMaps;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.stats.Histogram;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** Puts in words and maps how two calibrations differ. */
public record ChangeReport(List<Change> changes, List<String> axes) {
    private static final int MOST_IN_TABLE = 200;

    private List<Change> those(Predicate<Change> test) {
        return changes.stream().filter(test).toList();
    }

    public Map<String, Integer> counts() {
        var counts = new LinkedHashMap<String, Integer>();
        counts.put("all", changes.size());
        counts.put("measured", those(Change::isMeasured).size());
        counts.put("changed", those(Change::hasChanged).size());
        counts.put("health_changed", those(Change::hasChangedHealth).size());
        counts.put(
                "in_only_one",
                those(row -> row.before() == null || row.after() == null).size());
        return counts;
    }

    private static double median(List<Change> measured) {
        return Quantiles.median(measured.stream().mapToDouble(Change::ratio));
    }

    public List<String> summary() {
        List<Change> measured = those(Change::isMeasured);
        var lines = new ArrayList<String>();
        lines.add(String.format(
                Locale.ROOT,
                "%,d of %,d channels have a fit of their own in both calibrations.",
                measured.size(),
                changes.size()));
        if (!measured.isEmpty()) {
            lines.add(String.format(Locale.ROOT, "Their median ratio is %.4f.", median(measured)));
            lines.add(listed(
                    String.format(
                            Locale.ROOT,
                            "Changed by over %.1f errors",
                            measured.get(0).limit()),
                    Change::hasChanged,
                    row -> String.format(Locale.ROOT, "%+.1f%%", 100 * (row.ratio() - 1))));
        }
        lines.add(listed(
                "Changed in health",
                Change::hasChangedHealth,
                row -> health(row.before()) + " to " + health(row.after())));
        if (!those(row -> row.before() == null || row.after() == null).isEmpty()) {
            lines.add(listed(
                    "In only one",
                    row -> row.before() == null || row.after() == null,
                    row -> row.after() == null ? "before" : "after"));
        }
        return lines;
    }

    private String listed(String what, Predicate<Change> test, Function<Change, String> remark) {
        List<String> names = those(test).stream()
                .map(row -> row.pad().show(row.layer()) + " (" + remark.apply(row) + ")")
                .toList();
        return what + ": " + (names.isEmpty() ? "none" : Prose.some(names)) + ".";
    }

    private static String health(@Nullable ChannelValue row) {
        return row == null ? "absent" : Column.label(row.health());
    }

    public void addTo(Report report) {
        List<Change> measured = those(Change::isMeasured),
                notable = those(row -> row.hasChanged() || row.hasChangedHealth());
        report.figure("channels measured in both", measured.size());
        report.figure("median ratio", Prose.number(median(measured), 5));
        report.figure("changed", those(Change::hasChanged).size());
        report.figure("changed in health", those(Change::hasChangedHealth).size());
        if (!notable.isEmpty()) {
            report.attention(
                    "%,d channels changed beyond their errors, or in health. The table changes/ has them all.",
                    notable.size());
        }
        report.section("Ratios", String.join(" ", summary()), List.of(byLayer(measured), pulls(measured)));
        report.section(page ->
                page.heading("Maps").paragraph("Point at a pad for its values.").padMaps(maps()));
        if (!notable.isEmpty()) {
            report.section(page -> page.heading("Channels that changed").table(table(notable)));
        }
    }

    private static Plot byLayer(List<Change> measured) {
        var layers = measured.stream()
                .collect(Collectors.groupingBy(Change::layer, TreeMap::new, Collectors.toList()))
                .entrySet();
        Plot plot = new Plot("ratio-layers", "Median ratio of each layer", "layer", "after / before")
                .set("xaxis.dtick", 1 + layers.size() / 20);
        plot.points("", layers, layer -> layer.getKey().drawn(), layer -> median(layer.getValue()));
        return plot;
    }

    private static Plot pulls(List<Change> measured) {
        var pulls = new Histogram(-10, 10, 80);
        measured.forEach(row -> pulls.add(row.pull()));
        return new Plot(
                        "pulls",
                        "Differences in their errors; a width of 1 is chance",
                        "pull (the outer bars have all beyond)",
                        "channels")
                .bars(pulls.bars(80));
    }

    private PadMaps maps() {
        var maps = new PadMaps(
                axes,
                List.of(
                        new PadMaps.View("ratio-map", "MIP value after, over that before", "ratio", true),
                        new PadMaps.View("change-map", "What changed", "", false)));
        for (Change row : changes) {
            Vector2 place = Stream.of(row.after(), row.before())
                    .flatMap(Stream::ofNullable)
                    .flatMap(side -> Stream.ofNullable(side.place()))
                    .findFirst()
                    .orElse(null);
            String state = row.hasChangedHealth()
                    ? "health"
                    : row.hasChanged() ? "gain" : row.isMeasured() ? "unchanged" : "not measured";
            String remark = row.hasChangedHealth()
                    ? health(row.before()) + " to " + health(row.after())
                    : row.isMeasured() ? String.format(Locale.ROOT, "%.3f ± %.3f", row.ratio(), row.error()) : "";
            Object ratio = row.isMeasured() ? (Object) (float) row.ratio() : "not measured";
            maps.add(row.layer(), row.pad(), place, List.of(ratio, state), remark, Drawing.NONE);
        }
        return maps;
    }

    private static List<List<String>> table(List<Change> notable) {
        var rows = new ArrayList<>(List.of(List.of("channel", "ratio", "error", "health before", "health after")));
        notable.stream()
                .limit(MOST_IN_TABLE)
                .forEach(row -> rows.add(List.of(
                        row.pad().show(row.layer()),
                        Prose.number(row.ratio(), 4),
                        Prose.number(row.error(), 2),
                        health(row.before()),
                        health(row.after()))));
        return rows;
    }
}
