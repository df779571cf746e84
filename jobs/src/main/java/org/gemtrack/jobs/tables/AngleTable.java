package org.gemtrack.jobs.tables;

import org.gemtrack.calibration.AnglePeaks;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;

/** The table {@code mip_angles/}. */
public final class AngleTable {
    private AngleTable() {}

    public static Table<AnglePeaks> of(Kind run) {
        return new Table<AnglePeaks>("mip_angles")
                .add("run", run, row -> row.bin().run().get(0))
                .sensor(AnglePeaks::layer)
                .real("angle_low", row -> row.bin().low())
                .real("angle_high", row -> row.bin().high())
                .count("entries", AnglePeaks::entries)
                .real("path_factor", AnglePeaks::pathFactor)
                .real("mpv_raw", row -> row.raw().mpv())
                .real("mpv_raw_error", row -> row.raw().error())
                .real("mpv_corrected", row -> row.corrected().mpv())
                .real("mpv_corrected_error", row -> row.corrected().error())
                .text(
                        "failure",
                        row -> row.corrected().isFitted()
                                ? row.raw().failure()
                                : row.corrected().failure());
    }
}
