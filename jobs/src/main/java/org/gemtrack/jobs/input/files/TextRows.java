package org.gemtrack.jobs.input.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.PrunedScan;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.text.TextError;
import org.gemtrack.jobs.text.TextTable;
import org.jspecify.annotations.Nullable;

/** Text tables of one form, as a source of Spark SQL. One task reads each, and only the columns that are asked for. */
final class TextRows extends BaseRelation implements PrunedScan {
    /** The key, in a field's metadata, of its place in a line. */
    static final String INDEX = "index";

    /** As Spark's own sources have it. */
    private static final String METADATA = "_metadata";

    /** Opens a file, on an executor. */
    interface Opener extends Serializable {
        InputStream open(Path path) throws IOException;
    }

    private final Engine engine;
    private final List<InputFile> files;
    private final Opener opener;
    private final String landmark;
    private final CollectionAccumulator<String> remarks;

    /** Takes what collects the remarks on rows that were passed over. */
    TextRows(
            Engine engine,
            List<InputFile> files,
            Opener opener,
            String landmark,
            CollectionAccumulator<String> remarks) {
        this.remarks = remarks;
        this.engine = engine;
        this.files = files;
        this.opener = opener;
        this.landmark = landmark;
    }

    @Override
    public SQLContext sqlContext() {
        return engine.sql().sqlContext();
    }

    @Override
    public StructType schema() {
        return files.get(0).form().schema().add(METADATA, StructType.fromDDL("file_path string, row_index bigint"));
    }

    @Override
    public RDD<Row> buildScan(String[] names) {
        var reader = new RowReader(Stream.of(names).map(schema()::apply).toList(), opener, landmark, remarks);
        List<Path> paths = files.stream().map(InputFile::path).toList();
        return engine.context()
                .parallelize(paths, Math.min(paths.size(), 4 * engine.cores()))
                .flatMap(reader::rows)
                .rdd();
    }

    private record RowReader(
            List<StructField> fields, Opener opener, String landmark, CollectionAccumulator<String> remarks)
            implements Serializable {
        Iterator<Row> rows(Path path) throws IOException {
            var table = new TextTable(opener.open(path), Storage.show(path), landmark);
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) unused -> IOUtils.closeQuietly(table));
            int[] places = fields.stream()
                    .mapToInt(field -> field.name().equals(METADATA)
                            ? -1
                            : (int) field.metadata().getLong(INDEX))
                    .toArray();
            String uri = path.toUri().toString();
            return LongStream.iterate(0, row -> row + 1)
                    .<@Nullable Row>mapToObj(row -> next(table, places, path, RowFactory.create(uri, row)))
                    .takeWhile(Objects::nonNull)
                    .iterator();
        }

        private @Nullable Row next(TextTable table, int[] places, Path path, Row metadata) {
            try {
                if (!table.next()) {
                    table.remarks().forEach(remarks::add);
                    table.close();
                    return null;
                }
                @Nullable Object[] values = new Object[places.length];
                Arrays.setAll(
                        values,
                        i -> places[i] < 0
                                ? metadata
                                : value(table, places[i], fields.get(i).dataType()));
                return RowFactory.create(values);
            } catch (TextError e) {
                throw new BadFile(path, e);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static @Nullable Object value(TextTable table, int index, DataType type) {
            if (type instanceof DoubleType) {
                double number = table.number(index);
                return Double.isNaN(number) ? null : number;
            } else if (type instanceof DecimalType) {
                Long bits = table.whole(index, true);
                return bits == null ? null : new BigDecimal(Long.toUnsignedString(bits));
            }
            return type instanceof LongType
                    ? table.whole(index, false)
                    : type instanceof BooleanType ? table.flag(index) : table.text(index);
        }
    }
}
