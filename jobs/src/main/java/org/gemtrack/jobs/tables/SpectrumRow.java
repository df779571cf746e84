package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gemtrack.calibration.AngleBin;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.Signals;
import org.gemtrack.calibration.Tally;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/** A row of {@code mip_spectra/}: a channel's spectrum or one run's share of that, one of an angle bin's two, or what a layer's signals show. */
public record SpectrumRow(
        String kind,
        SensorId layer,
        @Nullable Pad pad,
        Key run,
        @Nullable AngleBin angle,
        Tally.Contents tally,
        Signals.@Nullable Contents signals) {
    public static final String TABLE = "mip_spectra";
    /** The first format that has each run's share of a channel. */
    public static final int SHARES_SINCE = 3;

    private static final String CHANNEL = "channel",
            SHARE = "run_channel",
            RAW = "angle_raw",
            CORRECTED = "angle_corrected",
            SIGNALS = "signals";

    public static Table<SpectrumRow> table(Kind run) {
        return new Table<SpectrumRow>(TABLE)
                .text("kind", SpectrumRow::kind)
                .sensor(SpectrumRow::layer)
                .whole("chip", row -> row.pad == null ? null : Pad.orNull(row.pad.chip()))
                .whole("channel", row -> row.pad == null ? null : Pad.orNull(row.pad.channel()))
                .add("run", run, row -> row.run.get(0))
                .whole("angle_bin", row -> row.angle == null ? null : row.angle.index())
                .list("bins", Kind.INT, row -> row.tally.spectrum().bins())
                .list(
                        "counts",
                        Kind.LONG,
                        row -> Arrays.stream(row.tally.spectrum().bins())
                                .mapToLong(row.tally.spectrum()::count)
                                .toArray())
                .real("least_energy", row -> row.tally.least())
                .real("path_sum", row -> row.kind.equals(RAW) ? row.tally.pathSum() : Double.NaN)
                .real("correction_sum", row -> row.tally.correctionSum())
                .real("correction_square_sum", row -> row.tally.correctionSquareSum())
                .count("hits", row -> row.pad == null ? null : row.tally.hits())
                .count("strays", row -> row.pad == null ? null : row.tally.strays())
                .flag("masked", row -> row.pad == null ? null : row.tally.masked())
                .flag("hot", row -> row.pad == null ? null : row.tally.hot())
                .count("crossed", row -> row.isCrossed() ? row.tally.crossed() : null)
                .count("missed", row -> row.isCrossed() ? row.tally.missed() : null)
                .real("pad_u", row -> ChannelTables.along(0, row.tally.place()))
                .real("pad_v", row -> ChannelTables.along(1, row.tally.place()))
                .count("signals", row -> row.signals == null ? null : row.signals.hits())
                .count("negative", row -> row.signals == null ? null : row.signals.negative())
                .real("greatest", row -> row.signals == null ? Double.NaN : row.signals.greatest())
                .count("at_greatest", row -> row.signals == null ? null : row.signals.atGreatest())
                .flag("of_clusters", row -> row.signals == null ? null : row.signals.clusters());
    }

    public static List<SpectrumRow> of(LayerSpectra spectra) {
        var rows = new ArrayList<SpectrumRow>();
        new TreeMap<>(spectra.pads())
                .forEach((pad, tally) -> rows.add(
                        new SpectrumRow(CHANNEL, spectra.layer(), pad, Key.NONE, null, tally.contents(), null)));
        new TreeMap<>(spectra.raw())
                .forEach((bin, tally) ->
                        rows.add(new SpectrumRow(RAW, spectra.layer(), null, bin.run(), bin, tally.contents(), null)));
        new TreeMap<>(spectra.corrected())
                .forEach((bin, tally) -> rows.add(
                        new SpectrumRow(CORRECTED, spectra.layer(), null, bin.run(), bin, tally.contents(), null)));
        if (spectra.signals().contents().hits() > 0) {
            rows.add(new SpectrumRow(
                    SIGNALS,
                    spectra.layer(),
                    null,
                    Key.NONE,
                    null,
                    new Tally().contents(),
                    spectra.signals().contents()));
        }
        return rows;
    }

    public static List<SpectrumRow> of(LayerSpectra spectra, Key run) {
        return spectra.share(run).entrySet().stream()
                .map(pad -> new SpectrumRow(
                        SHARE,
                        spectra.layer(),
                        pad.getKey(),
                        run,
                        null,
                        pad.getValue().contents(),
                        null))
                .toList();
    }

    private boolean isCrossed() {
        return tally.place() != null || tally.crossed() > 0;
    }

    /** Reads a row back, as a layer of that one spectrum. Its key is its run. Takes the one run of an output that stores no shares, if it has only one. */
    public static LayerSpectra parse(StoredRow row, Key only) {
        var spectra = new LayerSpectra(row.sensor());
        if (CHANNEL.equals(row.get("kind"))) {
            Pad pad = row.pad();
            spectra.pads().put(pad, tally(row));
            spectra.addShare(only, spectra.pads());
        } else if (SHARE.equals(row.get("kind"))) {
            spectra.addShare(row.key(), Map.of(row.pad(), tally(row)));
        } else if (SIGNALS.equals(row.get("kind"))) {
            spectra.signals()
                    .add(new Signals.Contents(
                            row.count("signals"),
                            row.count("negative"),
                            row.number("greatest"),
                            row.count("at_greatest"),
                            Boolean.TRUE.equals(row.get("of_clusters"))));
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
