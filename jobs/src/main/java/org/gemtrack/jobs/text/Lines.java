package org.gemtrack.jobs.text;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/** The lines of a text as people save it: gzipped or not, in UTF-8, UTF-16 or Windows-1252, with any line ends. */
public final class Lines implements Closeable {
    static final int LONGEST = 1 << 20;

    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final String DAMAGED = "the gzip data is truncated or damaged; copy the file again";

    record Line(long number, String text) {}

    /** A store may report a dropped connection as an early end, which must not pass for a truncated file. */
    private static final class Stored extends ProxyInputStream {
        Stored(InputStream source) {
            super(source);
        }

        @Override
        protected void handleIOException(IOException e) throws IOException {
            throw e instanceof EOFException ? new IOException(e.getMessage(), e) : e;
        }
    }

    private final String name;
    private final Reader reader;
    private final boolean eightBit;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder text = new StringBuilder();
    private int at;
    private int filled;
    private boolean afterReturn;
    private long number;

    Lines(InputStream source, String name) throws IOException {
        this.name = name;
        var in = new BufferedInputStream(new Stored(source));
        if (start(in).startsWith("\u001f\u008b")) {
            try {
                in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16));
                start(in);
            } catch (EOFException | ZipException e) {
                throw error(1, DAMAGED);
            }
        }
        Charset charset = charset(start(in));
        eightBit = charset.equals(StandardCharsets.ISO_8859_1);
        reader = new InputStreamReader(in, charset);
    }

    /** Returns a whole small text, with line feeds for its line ends. */
    public static String text(InputStream in, String name) throws IOException {
        var text = new StringBuilder();
        try (var lines = new Lines(in, name)) {
            for (Line line = lines.next(); line != null; line = lines.next()) {
                text.append(line.text).append('\n');
            }
        }
        return text.toString();
    }

    private static String start(BufferedInputStream in) throws IOException {
        in.mark(4);
        var start = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
        in.reset();
        return start;
    }

    /** Goes by the byte-order mark, or else by where the first characters have zero bytes. */
    private static Charset charset(String start) {
        if (start.matches("(?s)(ÿþ|[^\0]\0)\0\0")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("(?s)\0\0(þÿ|\0[^\0])")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("(?s)ÿþ.*|[^\0]\0[^\0]\0")) {
            return StandardCharsets.UTF_16LE;
        }
        return start.matches("(?s)þÿ.*|\0[^\0]\0[^\0]") ? StandardCharsets.UTF_16BE : StandardCharsets.ISO_8859_1;
    }

    /** Returns the next line, or null at the end. */
    @Nullable
    Line next() throws IOException {
        text.setLength(0);
        int seen = 0;
        while (at < filled || refill()) {
            if (afterReturn && buffer[at] == '\n') {
                at++;
            }
            afterReturn = false;
            int from = at;
            for (; at < filled && buffer[at] != '\n' && buffer[at] != '\r'; at++) {
                seen |= buffer[at] < '\t' || buffer[at] == 0x1a ? 0x80 : buffer[at];
            }
            text.append(buffer, from, at - from);
            if (text.length() > LONGEST) {
                throw error(
                        number + 1,
                        String.format(
                                Locale.ROOT, "the line is longer than %,d characters; a row is one hit", LONGEST));
            } else if (at < filled) {
                afterReturn = buffer[at++] == '\r';
                return line(seen);
            }
        }
        return text.isEmpty() ? null : line(seen);
    }

    private boolean refill() throws IOException {
        at = 0;
        try {
            filled = Math.max(0, reader.read(buffer));
        } catch (EOFException | ZipException e) {
            throw error(number + 1, DAMAGED);
        }
        return filled > 0;
    }

    private Line line(int seen) {
        number++;
        return new Line(number, seen < 0x80 ? text.toString() : tidy(text.toString()));
    }

    /** Digits are the same in every code page, so a wrong guess can change only names and comments. */
    private String tidy(String raw) {
        if (raw.chars().anyMatch(c -> c < '\t')) {
            throw error(
                    number,
                    "this is neither Parquet nor text; convert a ROOT file with scripts/from-root, and save a spreadsheet as CSV");
        }
        String decoded = raw;
        if (eightBit) {
            byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
            decoded = new String(bytes, StandardCharsets.UTF_8);
            decoded = decoded.indexOf(0xfffd) < 0 ? decoded : new String(bytes, WINDOWS);
        }
        return decoded.replaceAll("[\\x{feff}\\x{200b}\\x1a]", "")
                .replaceAll("\\p{Zs}", " ")
                .replace('−', '-');
    }

    TextError error(long line, String problem) {
        return new TextError(name, line, problem);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
