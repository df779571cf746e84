package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;

/** A row of {@code mip_angles/}. */
public record AngleRow(AngleBin bin, int layer, long entries, double pathFactor, Peak raw, Peak corrected)
        implements Serializable {
    static Table<AngleRow> table(Kind run) {
        return new Table<>(
                "mip_angles",
                List.of(
                        Column.of("run", run, row -> row.bin.run().get(0)),
                        Column.of("layer", Kind.INT, AngleRow::layer),
                        Column.of("angle_low", Kind.DOUBLE, row -> row.bin.low()),
                        Column.of("angle_high", Kind.DOUBLE, row -> row.bin.high()),
                        Column.of("entries", Kind.LONG, AngleRow::entries),
                        Column.of("path_factor", Kind.DOUBLE, AngleRow::pathFactor),
                        Column.of("mpv_raw", Kind.DOUBLE, row -> row.raw.mpv()),
                        Column.of("mpv_raw_error", Kind.DOUBLE, row -> row.raw.error()),
                        Column.of("mpv_corrected", Kind.DOUBLE, row -> row.corrected.mpv()),
                        Column.of("mpv_corrected_error", Kind.DOUBLE, row -> row.corrected.error()),
                        Column.of(
                                "failure",
                                Kind.STRING,
                                row -> row.corrected.isFitted() ? row.raw.failure() : row.corrected.failure())));
    }
}
