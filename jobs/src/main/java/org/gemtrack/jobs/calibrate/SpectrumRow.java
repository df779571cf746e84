package org.gemtrack.jobs.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.gemtrack.jobs.input.Pad;
import org.gemtrack.jobs.input.StoredRow;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.jspecify.annotations.Nullable;

/** A row of {@code mip_spectra/}: a channel's spectrum, or one of an angle bin's two. */
record SpectrumRow(
        String kind, int layer, @Nullable Pad pad, @Nullable AngleBin angle, Tally tally) {
    static final String TABLE = "mip_spectra";

    private static final String CHANNEL = "channel", RAW = "angle_raw", CORRECTED = "angle_corrected";
    private static final double SQUARE_STEPS = Tally.CORRECTION_STEPS * Tally.CORRECTION_STEPS;

    static Table<SpectrumRow> table(Kind run) {
        return new Table<>(
                TABLE,
                List.of(
                        Column.of("kind", Kind.STRING, SpectrumRow::kind),
                        Column.of("layer", Kind.INT, SpectrumRow::layer),
                        Column.of("chip", Kind.INT, row -> row.pad == null ? null : Pad.orNull(row.pad.chip())),
                        Column.of("channel", Kind.INT, row -> row.pad == null ? null : Pad.orNull(row.pad.channel())),
                        Column.of(
                                "run",
                                run,
                                row -> row.angle == null
                                        ? null
                                        : row.angle.run().get(0)),
                        Column.of("angle_bin", Kind.INT, row -> row.angle == null ? null : row.angle.index()),
                        Column.list("bins", Kind.INT, row -> row.tally.spectrum.bins()),
                        Column.list(
                                "counts",
                                Kind.LONG,
                                row -> Arrays.stream(row.tally.spectrum.bins())
                                        .mapToLong(row.tally.spectrum::count)
                                        .toArray()),
                        Column.real("least_energy", row -> row.tally.least),
                        Column.real(
                                "path_sum",
                                row -> row.kind.equals(RAW) ? row.tally.pathSteps / Tally.PATH_STEPS : Double.NaN),
                        Column.real("correction_sum", row -> row.tally.correctionSteps / Tally.CORRECTION_STEPS),
                        Column.real("correction_square_sum", row -> row.tally.correctionSquares / SQUARE_STEPS),
                        Column.of("hits", Kind.LONG, row -> row.pad == null ? null : row.tally.hits),
                        Column.of("strays", Kind.LONG, row -> row.pad == null ? null : row.tally.strays),
                        Column.of("masked", Kind.BOOLEAN, row -> row.pad == null ? null : row.tally.masked),
                        Column.of("hot", Kind.BOOLEAN, row -> row.pad == null ? null : row.tally.hot)));
    }

    static List<SpectrumRow> of(LayerSpectra spectra) {
        var rows = new ArrayList<SpectrumRow>();
        new TreeMap<>(spectra.pads)
                .forEach((pad, tally) -> rows.add(new SpectrumRow(CHANNEL, spectra.layer, pad, null, tally)));
        new TreeMap<>(spectra.raw)
                .forEach((bin, tally) -> rows.add(new SpectrumRow(RAW, spectra.layer, null, bin, tally)));
        new TreeMap<>(spectra.corrected)
                .forEach((bin, tally) -> rows.add(new SpectrumRow(CORRECTED, spectra.layer, null, bin, tally)));
        return rows;
    }

    /** Reads a row back, as a layer of that one spectrum. Its key is its run. */
    static LayerSpectra parse(StoredRow row) {
        var spectra = new LayerSpectra((int) row.count("layer"));
        Tally tally;
        if (CHANNEL.equals(row.get("kind"))) {
            var pad = new Pad(
                    Objects.requireNonNullElse(row.optionalInt("chip"), Pad.NONE),
                    Objects.requireNonNullElse(row.optionalInt("channel"), Pad.NONE));
            tally = LayerSpectra.tally(spectra.pads, pad);
        } else {
            Key key = row.key();
            tally = LayerSpectra.tally(
                    RAW.equals(row.get("kind")) ? spectra.raw : spectra.corrected,
                    new AngleBin(key, (int) row.count("angle_bin")));
        }
        double[] bins = row.numbers("bins").toArray(),
                counts = row.numbers("counts").toArray();
        for (int i = 0; i < bins.length; i++) {
            tally.spectrum.add((int) bins[i], (long) counts[i]);
        }
        tally.least = bins.length == 0 ? Double.POSITIVE_INFINITY : row.number("least_energy");
        tally.pathSteps = Math.round(row.number("path_sum") * Tally.PATH_STEPS);
        tally.correctionSteps = Math.round(row.number("correction_sum") * Tally.CORRECTION_STEPS);
        tally.correctionSquares = Math.round(row.number("correction_square_sum") * SQUARE_STEPS);
        tally.hits = row.count("hits");
        tally.strays = row.count("strays");
        tally.masked = Boolean.TRUE.equals(row.get("masked"));
        tally.hot = Boolean.TRUE.equals(row.get("hot"));
        return spectra;
    }
}
