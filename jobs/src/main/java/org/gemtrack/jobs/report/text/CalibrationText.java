package org.gemtrack.jobs.report.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.calibration.Calibration;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.engine.Console;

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
                .map(ChannelValue::failure)
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(
                        reason -> reason.replaceFirst("^\\d+ entries are fewer", "fewer entries"),
                        TreeMap::new,
                        Collectors.counting()))
                .forEach((reason, count) -> console.result("  %,d failed: %s", count, reason));
        printRuns(calibration.angles(), console);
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
}
