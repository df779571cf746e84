package org.gemtrack.jobs.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
    private static final List<Double> VALUES = List.of(1.5, -2.0, 1200.25, 4.0);

    private static List<Double> read(InputStream in) throws IOException {
        var values = new ArrayList<Double>();
        try (var table = new TextTable(in, "t", "x")) {
            while (table.next()) {
                values.add(table.number(table.column("x")));
                values.add(table.number(table.column("y")));
            }
        }
        return values;
    }

    private static List<Double> read(String text, String charset) throws IOException {
        return read(new ByteArrayInputStream(text.getBytes(Charset.forName(charset))));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,y\n1.5,-2\n1200.25,4",
                "x, y\r1.5, -2\r1200.25, 4\r",
                "\"x\",\"y\"\r\n\"1,5\",\"-2\"\r\n\"1200,25\",\"4\"\r\n",
                "sep=;\nX;Y\n1,5;-2\n;\n1200,25;4\n",
                "Beam test of 2026\n\n  x      y\n  1.5   -2 # first\n# a remark\n1.20025e3  +4\n",
                "name note x y\n\"\"  \"a #1\"\t1.5 -2 # b\nc d \" 1200.25\" 4\n",
                "# x\ty\n1.5\t−2\n1200.25\t4\n",
                "x,y,note\n1.5,-2,\"two\nlines, with \"\"quotes\"\"\"\nx,y,note\n1200.25,4,\n"
            })
    void everyUsualFormGivesTheSameNumbers(String text) throws IOException {
        assertThat(read(text, "UTF-8")).isEqualTo(VALUES);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16BE, true", "UTF-32LE, true", "UTF-32BE, true"})
    void everyUsualEncodingDoesToo(String charset, boolean marked) throws IOException {
        assertThat(read((marked ? "\ufeff" : "") + "x,y,µ\n1.5,-2,é\n1200.25,\u00a04,€\n", charset))
                .isEqualTo(VALUES);
    }

    @Test
    void bytesOfAnotherEncodingDoNoHarmInCommentsAndUnusedText() throws IOException {
        assertThat(read("Télescope\n# 55 µm\nnote,x,y\né,1.5,-2\n€,1200.25,4\n", "windows-1252"))
                .isEqualTo(VALUES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
    void utf16WithoutItsMarkIsRefusedByName(String charset) {
        assertThatThrownBy(() -> read("x,y\n1,2\n", charset)).hasMessageContaining("UTF-16 with a byte-order mark");
    }

    @Test
    void everyDoubleComesBackToItsLastBit() throws IOException {
        List<Double> values = new SplittableRandom(1)
                .longs()
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .limit(20_000)
                .boxed()
                .toList();
        var text = new StringBuilder("x y\n");
        for (int i = 0; i < values.size(); i += 2) {
            text.append(values.get(i) + " " + values.get(i + 1) + "\n");
        }
        assertThat(read(text.toString(), "UTF-8")).isEqualTo(values);
    }

    @Test
    void wholeNumbersAfterCommasAndSpacesAreNoDecimals() throws IOException {
        assertThat(read("x, y\n1, 2\n3, 4\n", "UTF-8")).containsExactly(1.0, 2.0, 3.0, 4.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x y/1,234 5/2,345 6|t:2: \"1,234\" in column x is ambiguous",
                "x;y/1,5;2/1.234;3|t:3: \"1.234\" in column x has '.' where earlier numbers have ','",
                "x,y/1,2/1,2/3|t:4: expected 2 values, but found 1",
                "x,y/1,2/1,2/#REF!,3|t:4: \"#REF!\" in column x is not a number",
                "x,y/1,2/1,2/\"3,4|t:4: a quote is never closed"
            })
    void whatCouldBeMisreadIsRefusedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n'), "UTF-8")).hasMessageContaining(message);
    }

    @Test
    void anEndlessLineIsRefused() {
        var endless = new InputStream() {
            @Override
            public int read() {
                return '1';
            }

            @Override
            public int read(byte[] bytes, int from, int count) {
                Arrays.fill(bytes, from, from + count, (byte) '1');
                return count;
            }
        };
        assertThatThrownBy(() -> read(endless)).hasMessageContaining("longer than 1,048,576 characters");
    }

    @Test
    void truncatedGzipIsRefused() throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write("x,y\n1,2\n3,4\n".getBytes(StandardCharsets.UTF_8));
        }
        assertThatThrownBy(() -> read(new ByteArrayInputStream(packed.toByteArray(), 0, packed.size() - 6)))
                .hasMessageContaining("truncated");
    }

    @Test
    void aDroppedConnectionIsNoFaultOfTheText() {
        var dropped = new SequenceInputStream(
                new ByteArrayInputStream(new byte[] {'x', ' ', 'y', '\n', '1'}), new InputStream() {
                    @Override
                    public int read() throws IOException {
                        throw new EOFException("connection closed");
                    }

                    @Override
                    public int read(byte[] into, int from, int count) throws IOException {
                        return read();
                    }
                });
        assertThatThrownBy(() -> Lines.text(dropped, "hits.csv"))
                .isExactlyInstanceOf(IOException.class)
                .hasMessage("connection closed");
    }
}
