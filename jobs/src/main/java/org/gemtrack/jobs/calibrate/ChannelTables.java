package org.gemtrack.jobs.calibrate;

import java.util.List;
import java.util.Objects;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.ChannelValue.Level;
import org.gemtrack.calibration.Peak;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;

/** The value of each channel, as {@code mip_channels/} and as text. */
final class ChannelTables {
    static final Table<ChannelValue> TABLE = new Table<>(
            "mip_channels",
            List.of(
                    Column.of("layer", Kind.INT, ChannelValue::layer),
                    Column.of("chip", Kind.INT, ChannelValue::chip),
                    Column.of("channel", Kind.INT, ChannelValue::channel),
                    Column.of("entries", Kind.LONG, ChannelValue::entries),
                    Column.real("mpv", row -> row.peak().mpv()),
                    Column.real("mpv_error", row -> row.peak().error()),
                    Column.real("width", row -> row.peak().width()),
                    Column.real("noise", row -> row.peak().noise()),
                    Column.real("chi2_ndf", row -> row.peak().chi2PerNdf()),
                    Column.real("mpv_per_length", row -> row.peak().mpv() / row.thickness()),
                    Column.of("source", Kind.STRING, row -> Column.label(row.source())),
                    Column.of("health", Kind.STRING, row -> Column.label(row.health())),
                    Column.of("failure", Kind.STRING, ChannelValue::failure)));

    private ChannelTables() {}

    /** Returns the collaboration's text table. It has no way to say that a fit failed, but to mask the channel. */
    static String textTable(String name, List<ChannelValue> rows) {
        var text = new StringBuilder(
                "#mip results " + name + "\n#layer chip channel mpv empv widthmpv chi2ndf nentries\n");
        for (ChannelValue row : rows) {
            text.append(row.layer() + " " + Objects.requireNonNullElse(row.chip(), 0) + " "
                    + Objects.requireNonNullElse(row.channel(), 0) + " ");
            Peak peak = row.peak();
            String error =
                    row.source() == Level.CHIP ? "-3" : row.source() == Level.LAYER ? "-6" : digits(peak.error());
            text.append(
                    peak.isFitted()
                            ? String.join(
                                    " ",
                                    digits(peak.mpv()),
                                    error,
                                    digits(peak.width()),
                                    digits(peak.chi2PerNdf()),
                                    row.entries() + "\n")
                            : "0 -10 0 0 0\n");
        }
        return text.toString();
    }

    private static String digits(double value) {
        return Float.toString((float) value);
    }
}
