package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.gemtrack.jobs.input.Pad;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code mip_channels/}.
 *
 * @param entries the channel's own, whichever spectrum was fitted
 * @param thickness NaN if it is not known
 */
public record ChannelRow(int layer, Pad pad, long entries, Peak peak, Level source, Health health, double thickness)
        implements Serializable {
    /** The spectrum that gave a value. */
    public enum Level {
        CHANNEL,
        CHIP,
        LAYER,
        MASKED
    }

    static final Table<ChannelRow> TABLE = new Table<>(
            "mip_channels",
            List.of(
                    Column.of("layer", Kind.INT, ChannelRow::layer),
                    Column.of("chip", Kind.INT, ChannelRow::chip),
                    Column.of("channel", Kind.INT, ChannelRow::channel),
                    Column.of("entries", Kind.LONG, ChannelRow::entries),
                    Column.real("mpv", row -> row.peak.mpv()),
                    Column.real("mpv_error", row -> row.peak.error()),
                    Column.real("width", row -> row.peak.width()),
                    Column.real("noise", row -> row.peak.noise()),
                    Column.real("chi2_ndf", row -> row.peak.chi2PerNdf()),
                    Column.real("mpv_per_length", row -> row.peak.mpv() / row.thickness),
                    Column.of("source", Kind.STRING, row -> Column.label(row.source)),
                    Column.of("health", Kind.STRING, row -> Column.label(row.health)),
                    Column.of("failure", Kind.STRING, ChannelRow::failure)));

    public @Nullable Integer chip() {
        return Pad.orNull(pad.chip());
    }

    public @Nullable Integer channel() {
        return Pad.orNull(pad.channel());
    }

    /** Returns why a channel that is not masked has no value. */
    public @Nullable String failure() {
        return source == Level.MASKED ? null : peak.failure();
    }

    /** Returns the collaboration's text table. It has no way to say that a fit failed, but to mask the channel. */
    static String textTable(String name, List<ChannelRow> rows) {
        var text = new StringBuilder(
                "#mip results " + name + "\n#layer chip channel mpv empv widthmpv chi2ndf nentries\n");
        for (ChannelRow row : rows) {
            text.append(row.layer + " " + Objects.requireNonNullElse(row.chip(), 0) + " "
                    + Objects.requireNonNullElse(row.channel(), 0) + " ");
            Peak peak = row.peak;
            String error = row.source == Level.CHIP ? "-3" : row.source == Level.LAYER ? "-6" : digits(peak.error());
            text.append(
                    peak.isFitted()
                            ? String.join(
                                    " ",
                                    digits(peak.mpv()),
                                    error,
                                    digits(peak.width()),
                                    digits(peak.chi2PerNdf()),
                                    row.entries + "\n")
                            : "0 -10 0 0 0\n");
        }
        return text.toString();
    }

    private static String digits(double value) {
        return Float.toString((float) value);
    }
}
