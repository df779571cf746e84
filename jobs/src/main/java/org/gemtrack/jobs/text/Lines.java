package org.gemtrack.jobs.text;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.Locale;
import java.util.Objects;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.ProxyReader;
import org.jspecify.annotations.Nullable;

/** The numbered lines of a text, gzipped or not. It is in the encoding of its byte-order mark, or else in UTF-8. */
public final class Lines implements Closeable {
    /** Stands for a byte that is not of the text's encoding. In a comment or an unused value, it does no harm. */
    public static final char UNDECODED = '\ufffd';

    static final int LONGEST = 1 << 20;

    private static final String DAMAGED = "the gzip data is truncated or damaged; copy the file again";
    private static final String TOO_LONG =
            String.format(Locale.ROOT, "the line is longer than %,d characters; a row is one hit", LONGEST);

    record Line(long number, String text) {}

    final String name;
    private final BufferedReader reader;
    private long number;

    /** The characters that were fetched for the current line, so that an endless one cannot fill the memory. */
    private int fetched;

    Lines(InputStream source, String name) throws IOException {
        this.name = name;
        try {
            BOMInputStream in = BOMInputStream.builder()
                    .setInputStream(unzipped(source))
                    .setByteOrderMarks(
                            ByteOrderMark.UTF_8,
                            ByteOrderMark.UTF_16LE,
                            ByteOrderMark.UTF_16BE,
                            ByteOrderMark.UTF_32LE,
                            ByteOrderMark.UTF_32BE)
                    .get();
            var text = new InputStreamReader(in, Objects.requireNonNullElse(in.getBOMCharsetName(), "UTF-8"));
            reader = new BufferedReader(new ProxyReader(text) {
                @Override
                protected void afterRead(int count) {
                    fetched += count;
                    if (fetched > 2 * LONGEST) {
                        throw error(number, TOO_LONG);
                    }
                }
            });
        } catch (EOFException | ZipException e) {
            throw error(1, DAMAGED);
        }
    }

    private static InputStream unzipped(InputStream source) throws IOException {
        var in = new BufferedInputStream(new ProxyInputStream(source) {
            /** A store may report a dropped connection as an early end, which must not pass for a truncated file. */
            @Override
            protected void handleIOException(IOException e) throws IOException {
                throw e instanceof EOFException ? new IOException(e.getMessage(), e) : e;
            }
        });
        in.mark(2);
        int magic = in.read() | in.read() << Byte.SIZE;
        in.reset();
        return magic == GZIPInputStream.GZIP_MAGIC ? new GZIPInputStream(in, 1 << 16) : in;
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

    /** Returns the next line, or null at the end. */
    @Nullable
    Line next() throws IOException {
        number++;
        fetched = 0;
        try {
            String text = reader.readLine();
            return text == null ? null : new Line(number, tidy(text));
        } catch (EOFException | ZipException e) {
            throw error(number, DAMAGED);
        }
    }

    /** Drops invisible characters, and gives the spaces and minus signs of word processors their plain forms. */
    private String tidy(String text) {
        if (text.length() > LONGEST) {
            throw error(number, TOO_LONG);
        }
        boolean plain = true;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < '\t') {
                throw error(
                        number,
                        "this is neither Parquet nor text in UTF-8; convert a ROOT file with scripts/from-root, save a spreadsheet as CSV, and save UTF-16 with a byte-order mark");
            }
            plain &= c < 0x80 && c != 0x1a;
        }
        return plain
                ? text
                : text.replaceAll("[\\x{feff}\\x{200b}\\x1a]", "")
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
