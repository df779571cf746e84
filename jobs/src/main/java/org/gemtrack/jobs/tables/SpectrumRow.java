package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import org.gemtrack.calibration.AngleBin;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.Tally;
import org.gemtrack.event.Pad;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/** A row of {@code mip_spectra/}: a channel's spectrum, or one of an angle bin's two. */
public record SpectrumRow(
        String kind, int layer, @Nullable Pad pad, @Nullable AngleBin angle, Tally.Contents tally) {
    public static final String TABLE = "mip_spectra";

    private static final String CHANNEL = "channel", RAW = "angle_raw", CORRECTED = "angle_corrected";

    public static Table<SpectrumRow> table(Kind run) {
        List<Column<SpectrumRow>> columns = List.of(
                Column.of("kind", Kind.STRING, SpectrumRow::kind),
                Column.of("layer", Kind.INT, SpectrumRow::layer),
                Column.of("chip", Kind.INT, row -> row.pad == null ? null : Pad.orNull(row.pad.chip())),
                Column.of("channel", Kind.INT, row -> row.pad == null ? null : Pad.orNull(row.pad.channel())),
                Column.of(
                        "run",
                        run,
                        row -> row.angle == null ? null : row.angle.run().get(0)),
                Column.of("angle_bin", Kind.INT, row -> row.angle == null ? null : row.angle.index()),
                Column.list("bins", Kind.INT, row -> row.tally.spectrum().bins()),
                Column.list(
                        "counts",
                        Kind.LONG,
                        row -> Arrays.stream(row.tally.spectrum().bins())
                                .mapToLong(row.tally.spectrum()::count)
                                .toArray()),
                Column.real("least_energy", row -> row.tally.least()),
                Column.real("path_sum", row -> row.kind.equals(RAW) ? row.tally.pathSum() : Double.NaN),
                Column.real("correction_sum", row -> row.tally.correctionSum()),
                Column.real("correction_square_sum", row -> row.tally.correctionSquareSum()),
                Column.of("hits", Kind.LONG, row -> row.pad == null ? null : row.tally.hits()),
                Column.of("strays", Kind.LONG, row -> row.pad == null ? null : row.tally.strays()),
                Column.of("masked", Kind.BOOLEAN, row -> row.pad == null ? null : row.tally.masked()),
                Column.of("hot", Kind.BOOLEAN, row -> row.pad == null ? null : row.tally.hot()),
                Column.of("crossed", Kind.LONG, row -> row.tally.place() == null ? null : row.tally.crossed()),
                Column.of("missed", Kind.LONG, row -> row.tally.place() == null ? null : row.tally.missed()),
                ChannelTables.placeColumn(0, row -> row.tally.place()),
                ChannelTables.placeColumn(1, row -> row.tally.place()));
        return new Table<>(TABLE, columns);
    }

    public static List<SpectrumRow> of(LayerSpectra spectra) {
        var rows = new ArrayList<SpectrumRow>();
        new TreeMap<>(spectra.pads())
                .forEach((pad, tally) ->
                        rows.add(new SpectrumRow(CHANNEL, spectra.layer(), pad, null, tally.contents())));
        new TreeMap<>(spectra.raw())
                .forEach((bin, tally) -> rows.add(new SpectrumRow(RAW, spectra.layer(), null, bin, tally.contents())));
        new TreeMap<>(spectra.corrected())
                .forEach((bin, tally) ->
                        rows.add(new SpectrumRow(CORRECTED, spectra.layer(), null, bin, tally.contents())));
        return rows;
    }

    /** Reads a row back, as a layer of that one spectrum. Its key is its run. */
    public static LayerSpectra parse(StoredRow row) {
        var spectra = new LayerSpectra((int) row.count("layer"));
        if (CHANNEL.equals(row.get("kind"))) {
            var pad = new Pad(
                    Objects.requireNonNullElse(row.optionalInt("chip"), Pad.NONE),
                    Objects.requireNonNullElse(row.optionalInt("channel"), Pad.NONE));
            spectra.pads().put(pad, tally(row));
        } else {

            (RAW.equals(row.get("kind")) ? spectra.raw() : spectra.corrected())
                    .put(new AngleBin(row.key(), (int) row.count("angle_bin")), tally(row));
        }
        return spectra;
    }

    private static Tally tally(StoredRow row) {
        var spectrum = new Spectrum();
        double[] bins = row.numbers("bins").toArray(),
                counts = row.numbers("counts").toArray();
        for (int i = 0; i < bins.length; i++) {
            spectrum.add((int) bins[i], (long) counts[i]);
        }
        return Tally.of(new Tally.Contents(
                spectrum,
                bins.length == 0 ? Double.POSITIVE_INFINITY : row.number("least_energy"),
                row.number("path_sum"),
                row.number("correction_sum"),
                row.number("correction_square_sum"),
                row.count("hits"),
                row.count("strays"),
                ChannelTables.place(row),
                row.count("crossed"),
                row.count("missed"),
                Boolean.TRUE.equals(row.get("masked")),
                Boolean.TRUE.equals(row.get("hot"))));
    }
}
