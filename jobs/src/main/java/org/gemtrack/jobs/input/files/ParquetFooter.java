package org.gemtrack.jobs.input.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;
import org.gemtrack.jobs.input.InputColumn;

/**
 * Finds the schema by which Spark can read a Parquet file. Left to itself, it refuses a whole file for one column of
 * float16, or of the nanoseconds that pandas writes.
 */
final class ParquetFooter {
    private static final String NULL = "null",
            MILLIS = "MILLIS",
            NANOS = "NANOS",
            LOCAL_NANOS = "local NANOS",
            FLOAT16 = "float16";

    /** A file ends with its footer's length and a mark. */
    private static final int END_BYTES = 8;

    private final Map<String, String> notes = new TreeMap<>();

    private ParquetFooter() {}

    /** The footer's bytes are fetched before any is decoded, so that a fault of the storage is not taken for damage. */
    static InputFile read(Path path, long bytes, FSDataInputStream in) throws IOException {
        var end = ByteBuffer.allocate(END_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        in.readFully(Math.max(0, bytes - END_BYTES), end.array(), 0, (int) Math.min(bytes, END_BYTES));
        int length = end.getInt();
        boolean whole = length > 0
                && length < bytes - END_BYTES
                && InputFiles.isParquet(Arrays.copyOfRange(end.array(), Integer.BYTES, END_BYTES));
        var packed = new byte[whole ? length : 0];
        if (whole) {
            in.readFully(bytes - END_BYTES - length, packed);
        }
        ParquetMetadata file;
        try {
            file = new ParquetMetadataConverter()
                    .fromParquetMetadata(Util.readFileMetaData(new ByteArrayInputStream(packed)));
        } catch (IOException | RuntimeException e) {
            throw new BadFile(
                    path,
                    "this Parquet file is truncated or damaged, for its footer cannot be read; copy or write it again");
        }
        var footer = new ParquetFooter();
        var plain = new MessageType("file", footer.fields(file.getFileMetaData().getSchema(), ""));
        var form = new InputFile.Form(
                false, new ParquetToSparkSchemaConverter(SQLConf.get()).convert(plain), footer.notes);
        List<BlockMetaData> blocks = file.getBlocks();
        long widest = blocks.stream()
                .flatMapToLong(rows -> rows.getColumns().stream()
                        .mapToLong(column -> column.getValueCount() / Math.max(1, rows.getRowCount())))
                .max()
                .orElse(1);
        long rows = blocks.stream().mapToLong(BlockMetaData::getRowCount).sum();
        long largest =
                blocks.stream().mapToLong(BlockMetaData::getTotalByteSize).max().orElse(0);
        return new InputFile(path, bytes, form, rows, blocks.size(), widest, largest);
    }

    private List<Type> fields(GroupType group, String names) {
        return group.getFields().stream()
                .map(field -> field.isPrimitive()
                        ? (Type) plain(
                                field.asPrimitiveType(),
                                (names + field.getName()).replaceAll("\\.(list|bag)\\.[^.]+|\\.array\\b", ""))
                        : field.asGroupType().withNewFields(fields(field.asGroupType(), names + field.getName() + ".")))
                .toList();
    }

    /** Drops an annotation that some Spark refuses, which leaves the integers or bytes that it annotates. */
    private PrimitiveType plain(PrimitiveType leaf, String name) {
        LogicalTypeAnnotation logical = leaf.getLogicalTypeAnnotation();
        String kind = String.valueOf(logical);
        if (logical instanceof TimestampLogicalTypeAnnotation time) {
            String unit = time.getUnit().name();
            notes.put(name, unit.equals(NANOS) && !time.isAdjustedToUTC() ? LOCAL_NANOS : unit);
        } else if (kind.equals("UNKNOWN")) {
            notes.put(name, NULL);
        } else if (leaf.getTypeLength() == 2 && !(logical instanceof DecimalLogicalTypeAnnotation)) {
            notes.put(name, FLOAT16);
        }
        boolean known = kind.matches("(STRING|ENUM|JSON|DATE|INTEGER|DECIMAL|TIMESTAMP).*") && !kind.contains(NANOS);
        return known
                ? leaf
                : Types.primitive(leaf.getPrimitiveTypeName(), leaf.getRepetition())
                        .length(leaf.getTypeLength())
                        .named(leaf.getName());
    }

    /** Returns a column as its writer meant it. */
    static InputColumn meant(InputColumn column, String note) {
        return switch (note) {
            case NULL -> column.as(DataTypes.NullType, NULL);
            case FLOAT16 -> column.as(column.type(), FLOAT16);
            case NANOS ->
                column.with(column.each("timestamp_micros(%s div 1000)"), column.sql())
                        .as(DataTypes.TimestampType, "timestamp in ns");
            case LOCAL_NANOS ->
                column.with(
                                column.each(
                                        "(timestamp_ntz'1970-01-01 00:00:00' + %s div 1000 * interval '0.000001' second)"),
                                column.sql())
                        .as(DataTypes.TimestampNTZType, "timestamp in ns");
            case MILLIS ->
                column.with(column.sql(), column.with(column.stored(), "").each("(%s div 1000)"))
                        .as(column.type(), "timestamp in ms");
            default -> column;
        };
    }
}
