package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FractionalType;
import org.apache.spark.sql.types.IntegralType;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.jspecify.annotations.Nullable;

/** Gives the key of all sources one type for each part, and in Spark the form that a {@link Key} has. */
public record KeyColumns(List<KeyPart> parts) implements Serializable {
    public static KeyColumns of(List<Source> sources, List<String> names) {
        return new KeyColumns(names.stream().map(name -> part(sources, name)).toList());
    }

    private static KeyPart part(List<Source> sources, String name) {
        var kinds = EnumSet.noneOf(Kind.class);
        for (Source source : sources) {
            InputColumn column = source.columns().require(name, "input.key");
            if (!column.isNull()) {
                kinds.add(kind(source, column));
            }
        }
        Kind kind = Stream.of(Kind.BINARY, Kind.STRING, Kind.UNSIGNED, Kind.LONG, Kind.DOUBLE)
                .filter(kinds::contains)
                .findFirst()
                .orElse(Kind.LONG);
        return new KeyPart(sources.get(0).columns().require(name, "input.key").name(), kind);
    }

    private static Kind kind(Source source, InputColumn column) {
        DataType type = column.type();
        if (column.lists() > 0
                || !(column.isNumber() || type.typeName().matches("string.*|(var)?char.*|boolean|binary"))) {
            throw source.columns().wrongType(column, "one number or text for each row, since it is a key");
        } else if (type instanceof BinaryType) {
            // Some writers store text as plain bytes.
            UDF1<byte[], Boolean> notText = bytes -> bytes != null
                    && !StandardCharsets.UTF_8
                            .encode(new String(bytes, StandardCharsets.UTF_8))
                            .equals(ByteBuffer.wrap(bytes));
            return source.rows()
                            .where(udf(notText, DataTypes.BooleanType).apply(expr(column.sql())))
                            .isEmpty()
                    ? Kind.STRING
                    : Kind.BINARY;
        } else if (type instanceof DecimalType decimal && decimal.scale() == 0) {
            // Spark reads a uint64 as decimal(20,0).
            return decimal.precision() == 20 ? Kind.UNSIGNED : Kind.LONG;
        } else if (type instanceof FractionalType && column.location() == InputColumn.Location.ROWS) {
            return Kind.DOUBLE;
        }
        return type instanceof IntegralType || column.isTime() ? Kind.LONG : Kind.STRING;
    }

    /** Returns the key's columns under their own names. */
    Column[] all() {
        return IntStream.range(0, parts.size())
                .mapToObj(index -> col(name(index)))
                .toArray(Column[]::new);
    }

    private static String name(int index) {
        return "key" + index;
    }

    /** Returns a source's key, and after it some other columns. */
    public Column[] select(Source source, Stream<Column> others) {
        return Stream.concat(
                        IntStream.range(0, parts.size())
                                .mapToObj(
                                        index -> value(source, parts.get(index)).as(name(index))),
                        others)
                .toArray(Column[]::new);
    }

    private static Column value(Source source, KeyPart part) {
        InputColumn column = source.columns().require(part.name(), "input.key");
        boolean folder = column.location() != InputColumn.Location.ROWS;
        Column value = expr(
                column.type() instanceof BooleanType || (folder && part.kind() != Kind.STRING)
                        ? column.sql()
                        : column.stored());
        String file = source.columns().source();
        return switch (part.kind()) {
            case BINARY -> hex(column.type() instanceof BinaryType ? value : value.cast("string"));
            case STRING -> value.cast("string");
            // Adding zero makes the two zeros one.
            case DOUBLE -> value.cast("double").plus(0.0);
            default ->
                part.kind() == Kind.LONG && !(column.type() instanceof FractionalType)
                        ? value.cast("long")
                        : udf(
                                        (UDF1<@Nullable Object, @Nullable Long>)
                                                number -> number == null ? null : exact(number, part, file),
                                        DataTypes.LongType)
                                .apply(value);
        };
    }

    private static long exact(Object value, KeyPart part, String file) {
        try {
            BigInteger whole = (value instanceof Float || value instanceof Double
                            ? new BigDecimal(((Number) value).doubleValue())
                            : new BigDecimal(value.toString()))
                    .toBigIntegerExact();
            return part.kind() == Kind.UNSIGNED ? Long.parseUnsignedLong(whole.toString()) : whole.longValueExact();
        } catch (ArithmeticException | NumberFormatException e) {
            throw new UserError(
                    "%s: the key %s = %s does not fit the integer type that other inputs give it; reconstruct them apart",
                    file, part.name(), value);
        }
    }

    /** Returns the key that a row starts with. */
    public Key of(Row row) {
        return new Key(IntStream.range(0, parts.size()).mapToObj(row::get).toArray());
    }

    Column passes(Input.KeyTest test) {
        return udf((UDF1<Row, Boolean>) row -> test.test(of(row)), DataTypes.BooleanType)
                .apply(struct(all()));
    }
}
