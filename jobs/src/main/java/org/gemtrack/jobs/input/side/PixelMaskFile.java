package org.gemtrack.jobs.input.side;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.gemtrack.detector.Channel;
import org.gemtrack.event.Pad;
import org.gemtrack.jobs.config.PixelSettings;
import org.gemtrack.jobs.config.UserError;
import org.jspecify.annotations.Nullable;

/** A mask file of Corryvreckan's. A line is p with a column and a row, c with a column, or r with a row. */
public final class PixelMaskFile {
    private static final int MOST_PIXELS = 1_000_000;
    private static final Pattern LINE =
            Pattern.compile("(?i)p\\s++(\\d{1,9})\\s++(\\d{1,9})|c\\s++(\\d{1,9})|r\\s++(\\d{1,9})");

    private PixelMaskFile() {}

    /** Takes the axis that a layer's strips measure, or -1. Pixels that it does not have are passed over. */
    public static List<Channel> read(String file, String text, PixelSettings.Matrix matrix, int side) {
        if (matrix.count().u() == 0 || Double.isNaN(matrix.pitch().u())) {
            throw new UserError("%s: a layer with a mask-file needs its pixels and its pitch", file);
        }
        var masked = new ArrayList<Channel>();
        int number = 0;
        for (String line : text.lines()
                .map(whole -> StringUtils.substringBefore(whole, "#").strip())
                .toList()) {
            number++;
            Matcher entry = LINE.matcher(line);
            if (entry.matches()) {
                double[] rows = places(matrix, 1, entry.group(2) == null ? entry.group(4) : entry.group(2));
                for (double x : places(matrix, 0, entry.group(1) == null ? entry.group(3) : entry.group(1))) {
                    for (double y : rows) {
                        masked.add(new Channel(Pad.NO_ID, side == 1 ? y : x, side < 0 ? y : 0));
                    }
                }
            } else if (!line.isEmpty()) {
                throw new UserError(
                        "%s:%d: expected p with a column and a row, c with a column, or r with a row", file, number);
            }
            if (masked.size() > MOST_PIXELS) {
                throw new UserError(
                        "%s:%d: over %,d pixels are masked; leave out such regions with input.select-hits",
                        file, number, MOST_PIXELS);
            }
        }
        return masked;
    }

    /** Returns the place of one column or row, or with null those of all. */
    private static double[] places(PixelSettings.Matrix matrix, int axis, @Nullable String number) {
        return (number == null
                        ? IntStream.range(0, (int) matrix.count().at(axis))
                        : IntStream.of(Integer.parseInt(number)))
                .mapToDouble(each -> matrix.place(axis, each))
                .filter(Double::isFinite)
                .toArray();
    }

    /** Returns the text that masks some channels, given the column or the row of a place on each axis. */
    public static String text(List<Channel> channels, ToLongFunction<Channel> column, ToLongFunction<Channel> row) {
        return channels.stream()
                .map(channel -> "p\t" + column.applyAsLong(channel) + "\t" + row.applyAsLong(channel) + "\n")
                .distinct()
                .collect(Collectors.joining());
    }
}
