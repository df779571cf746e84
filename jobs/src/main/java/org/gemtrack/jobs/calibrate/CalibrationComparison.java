package org.gemtrack.jobs.calibrate;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gemtrack.calibration.Change;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.event.Pad;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.plan.Provenance;
import org.gemtrack.jobs.plan.StoredCalibration;
import org.gemtrack.jobs.report.ChangeReport;
import org.gemtrack.jobs.report.Report;

/** Compares two calibrations, channel by channel. */
public final class CalibrationComparison {
    private static final Table<Change> TABLE = table();

    private final StoredCalibration before, after;
    private final List<Change> changes;

    public CalibrationComparison(StoredCalibration earlier, StoredCalibration later) {
        before = earlier.beside(later.fields());
        after = later.beside(earlier.fields());
        if (!before.fields().equals(after.fields())) {
            throw new UserError(
                    "%s has constants by %s, and %s by %s, so their channels cannot be matched",
                    before.name(), Field.labels(before.fields()), after.name(), Field.labels(after.fields()));
        }
        changes = Change.between(
                before.channels(), after.channels(), before.provenance() != null && after.provenance() != null);
    }

    private static Table<Change> table() {
        var table = new Table<Change>("changes")
                .sensor(Change::layer)
                .whole("chip", row -> Pad.orNull(row.pad().chip()))
                .whole("channel", row -> Pad.orNull(row.pad().channel()))
                .real("ratio", Change::ratio)
                .real("ratio_error", Change::error)
                .real("pull", Change::pull)
                .flag("changed", row -> row.isMeasured() ? row.hasChanged() : null)
                .flag("health_changed", Change::hasChangedHealth);
        addSide(table, "before", row -> Optional.ofNullable(row.before()));
        addSide(table, "after", row -> Optional.ofNullable(row.after()));
        return table;
    }

    private static void addSide(Table<Change> table, String name, Function<Change, Optional<ChannelValue>> side) {
        table.real("mpv_" + name, row -> side.apply(row).map(it -> it.mpv()).orElse(Double.NaN));
        table.real(
                "mpv_" + name + "_error",
                row -> side.apply(row).map(it -> it.peak().error()).orElse(Double.NaN));
        table.text(
                "source_" + name,
                row -> side.apply(row).map(it -> Column.label(it.source())).orElse(null));
        table.text(
                "health_" + name,
                row -> side.apply(row).map(it -> Column.label(it.health())).orElse(null));
    }

    public void publish(OutputFolder output, Console console) throws IOException {
        output.requireApart(List.of(before.path(), after.path()));
        output.write(TABLE, changes);
        List<String> warnings = warnings();
        Provenance made = after.provenance() == null ? before.provenance() : after.provenance();
        var findings = new ChangeReport(changes, made == null ? List.of("", "") : Field.across(made.normal()));
        var report = new Report();
        warnings.forEach(warning -> report.attention("%s", warning));
        findings.addTo(report);
        report.write(output, List.of(before.name() + " (before)", after.name() + " (after)"), Map.of());

        var manifest = new Manifest("compare");
        manifest.putInputs(List.of(before.path(), after.path()));
        manifest.put("channels", findings.counts());
        manifest.put("warnings", warnings);
        output.publish(manifest);
        findings.summary().forEach(line -> console.result("%s", line));
        warnings.forEach(warning -> console.result("Warning: %s", warning));
        console.result("Output: %s; start with its report.html", Storage.show(output.path()));
    }

    private List<String> warnings() {
        Provenance first = before.provenance(), second = after.provenance();
        var warnings = new ArrayList<String>();
        if (first != null && second != null) {
            first.difference(second)
                    .ifPresent(difference ->
                            warnings.add("The spectra were filled differently, which may be why values differ: "
                                    + difference + "."));
            if (!Collections.disjoint(first.sources(), second.sources())) {
                warnings.add("Both hold the same events, so their values differ by less than the errors say.");
            }
            if (first.mayHoldShowers() != second.mayHoldShowers()) {
                warnings.add(
                        "One has spectra of format 1, which may hold showers, and that alone can move its values.");
            }
        }
        return warnings;
    }
}
