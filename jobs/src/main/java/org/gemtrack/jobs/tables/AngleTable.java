package org.gemtrack.jobs.tables;

import java.util.List;
import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;

/** The table {@code mip_angles/}. */
public final class AngleTable {
    private AngleTable() {}

    public static Table<AnglePeaks> of(Kind run) {
        List<Column<AnglePeaks>> columns = List.of(
                Column.of("run", run, row -> row.bin().run().get(0)),
                Column.of("layer", Kind.INT, AnglePeaks::layer),
                Column.real("angle_low", row -> row.bin().low()),
                Column.real("angle_high", row -> row.bin().high()),
                Column.of("entries", Kind.LONG, AnglePeaks::entries),
                Column.real("path_factor", AnglePeaks::pathFactor),
                Column.real("mpv_raw", row -> row.raw().mpv()),
                Column.real("mpv_raw_error", row -> row.raw().error()),
                Column.real("mpv_corrected", row -> row.corrected().mpv()),
                Column.real("mpv_corrected_error", row -> row.corrected().error()),
                Column.of(
                        "failure",
                        Kind.STRING,
                        row -> row.corrected().isFitted()
                                ? row.raw().failure()
                                : row.corrected().failure()));
        return new Table<>("mip_angles", columns);
    }
}
