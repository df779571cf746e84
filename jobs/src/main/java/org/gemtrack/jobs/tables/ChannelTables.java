package org.gemtrack.jobs.tables;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.ChannelValue.Level;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.spectrum.Peak;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** The value of each channel, as {@code mip_channels/} and as text. */
public final class ChannelTables {
    public static final Table<ChannelValue> TABLE = new Table<ChannelValue>("mip_channels")
            .sensor(ChannelValue::layer)
            .whole("chip", ChannelValue::chip)
            .whole("channel", ChannelValue::channel)
            .count("entries", ChannelValue::entries)
            .real("mpv", row -> row.mpv())
            .real("mpv_error", row -> row.peak().error())
            .real("width", row -> row.peak().width())
            .real("noise", row -> row.peak().noise())
            .real("chi2_ndf", row -> row.peak().chi2PerNdf())
            .real("mpv_per_length", row -> row.mpv() / row.thickness())
            .text("source", row -> Column.label(row.source()))
            .text("health", row -> Column.label(row.health()))
            .text("failure", ChannelValue::failure)
            .real("pad_u", row -> along(0, row.place()))
            .real("pad_v", row -> along(1, row.place()));

    /** What the text table has in place of an error. */
    public static final Map<Level, Integer> CODES = Map.of(Level.CHIP, -3, Level.LAYER, -6, Level.MASKED, -10);

    private ChannelTables() {}

    /** Returns a coordinate of a channel's place, or NaN. */
    static double along(int axis, @Nullable Vector2 place) {
        return place == null ? Double.NaN : place.at(axis);
    }

    public static @Nullable Vector2 place(StoredRow row) {
        return Double.isNaN(row.number("pad_u")) ? null : new Vector2(row.number("pad_u"), row.number("pad_v"));
    }

    /** Returns the collaboration's text table. It has no way to say that a fit failed, but to mask the channel. */
    public static String textTable(String name, List<ChannelValue> rows) {
        var text = new StringBuilder(
                "#mip results " + name + "\n#layer chip channel mpv empv widthmpv chi2ndf nentries\n");
        boolean chips = rows.stream().anyMatch(row -> row.chip() != null),
                channels = rows.stream().anyMatch(row -> row.channel() != null);
        for (ChannelValue row : rows) {
            // Hits that lack a number which others have would pass for those of number 0.
            if ((chips && row.chip() == null) || (channels && row.channel() == null)) {
                continue;
            }
            text.append(StripSide.layer(row.layer()) + " " + Objects.requireNonNullElse(row.chip(), 0) + " "
                    + Objects.requireNonNullElse(row.channel(), 0) + " ");
            Peak peak = row.peak();
            Integer code = CODES.get(row.source());
            String error = code == null ? digits(peak.error()) : code.toString();
            String fit = String.join(" ", digits(peak.mpv()), error, digits(peak.width()), digits(peak.chi2PerNdf()));
            text.append(peak.isFitted() ? fit + " " + row.entries() + "\n" : "0 -10 0 0 0\n");
        }
        return text.toString();
    }

    private static String digits(double value) {
        return Float.toString((float) value);
    }
}
