package org.gemtrack.jobs.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Efficiency;
import org.gemtrack.jobs.calibrate.Calibration;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.layer.LayerTally;
import org.gemtrack.monitor.Efficiencies;
import org.gemtrack.monitor.LayerTests;
import org.gemtrack.monitor.Tests;
import org.jspecify.annotations.Nullable;

/** A row of {@code layers/}. */
public record LayerRow(Key run, int layer, LayerTally tally, Efficiencies efficiencies) {
    /** Takes what each run says of its layers. */
    static List<LayerRow> of(
            SortedMap<Key, SortedMap<Integer, LayerTests.Measured>> runs,
            Calibration calibration,
            @Nullable Detector detector) {
        var tests = new HashMap<Key, Map<Integer, Tests>>();
        runs.forEach((run, layers) -> tests.put(
                run,
                layers.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, layer -> layer.getValue().tests()))));
        Map<Key, Map<Integer, Efficiencies>> efficiencies = Efficiencies.of(
                tests,
                calibration::testsOfDead,
                Comparator.<Integer>comparingInt(layer -> detector == null ? 0 : detector.slot(layer))
                        .thenComparingInt(layer -> layer));
        var rows = new ArrayList<LayerRow>();
        runs.forEach((run, layers) -> layers.forEach((layer, measured) -> rows.add(new LayerRow(
                run,
                layer,
                measured.residuals(),
                Objects.requireNonNull(efficiencies.getOrDefault(run, Map.of()).get(layer))))));
        return rows;
    }

    static Table<LayerRow> table(Kind run, int[] axesAcross) {
        var columns = new ArrayList<Column<LayerRow>>(List.of(
                Column.of("run", run, row -> row.run.get(0)),
                Column.of("layer", Kind.INT, LayerRow::layer),
                Column.of("tracks", Kind.LONG, row -> row.efficiencies.all().tests()),
                Column.of("hits", Kind.LONG, row -> row.efficiencies.all().passes())));
        addEfficiency(columns, "efficiency", Efficiencies::all);
        addEfficiency(columns, "efficiency_live", Efficiencies::live);
        columns.add(Column.of("failure", Kind.STRING, LayerRow::failure));
        columns.add(Column.of("residuals", Kind.LONG, row -> row.tally.residuals()));
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            boolean across = Arrays.stream(axesAcross).anyMatch(each -> each == axis);
            String name = "residual_" + Field.AXES.get(axis).label();
            columns.add(Column.real(name + "_mean", row -> across ? row.tally.residualMean(axis) : Double.NaN));
            columns.add(Column.real(name + "_width", row -> across ? row.tally.residualWidth(axis) : Double.NaN));
        }
        return new Table<>("layers", columns);
    }

    private static void addEfficiency(
            List<Column<LayerRow>> columns, String name, Function<Efficiencies, Efficiency> which) {
        columns.add(Column.real(name, row -> which.apply(row.efficiencies).value()));
        columns.add(
                Column.real(name + "_low", row -> which.apply(row.efficiencies).low()));
        columns.add(
                Column.real(name + "_high", row -> which.apply(row.efficiencies).high()));
    }

    private @Nullable String failure() {
        return efficiencies.unreached()
                ? "particles may stop before it, and no layer behind it shows which did not"
                : efficiencies.all().tests() == 0
                        ? "no track tested it, for it is not flat, or none has enough hits in the other layers"
                        : null;
    }
}
