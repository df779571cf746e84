package org.gemtrack.jobs.input;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import scala.collection.JavaConverters;

/**
 * A query's rows as Spark holds them, with the types of their columns. Where the query only picks columns of Parquet
 * files, the rows are views of the reader's own batches, so Spark neither generates code nor copies them.
 */
record Scan(JavaRDD<InternalRow> rows, List<DataType> types) {
    static Scan of(Dataset<Row> query) {
        return ofBatches(query.queryExecution().sparkPlan(), false)
                .orElseGet(() -> new Scan(
                        query.queryExecution().toRdd().toJavaRDD(),
                        Stream.of(query.schema().fields())
                                .map(StructField::dataType)
                                .toList()));
    }

    /** Returns at least the rows that meet a condition. The reader skips the pages that have none. */
    static Scan near(Dataset<Row> query, Column condition) {
        Dataset<Row> some = query.where(condition);
        return ofBatches(query.queryExecution().sparkPlan(), false)
                .flatMap(whole -> ofBatches(some.queryExecution().sparkPlan(), true))
                .orElseGet(() -> of(some));
    }

    private static Optional<Scan> ofBatches(SparkPlan plan, boolean unfiltered) {
        if (!(plan instanceof ProjectExec picked)) {
            return Optional.empty();
        }
        SparkPlan source = unfiltered && picked.child() instanceof FilterExec filter ? filter.child() : picked.child();
        if (!(source instanceof FileSourceScanExec files && files.supportsColumnar())) {
            return Optional.empty();
        }
        List<Attribute> read = JavaConverters.seqAsJavaList(files.output());
        int[] columns = JavaConverters.seqAsJavaList(picked.projectList()).stream()
                .mapToInt(column -> indexOf((Expression) column, read))
                .toArray();
        return Arrays.stream(columns).anyMatch(column -> column < 0)
                ? Optional.empty()
                : Optional.of(new Scan(
                        files.executeColumnar().toJavaRDD().flatMap(batch -> rows(batch, columns)),
                        Arrays.stream(columns)
                                .mapToObj(column -> read.get(column).dataType())
                                .toList()));
    }

    /** Returns the column that an expression only renames, or widens from int32; negative if it does more. */
    private static int indexOf(Expression column, List<Attribute> read) {
        if (column instanceof Alias alias) {
            return indexOf(alias.child(), read);
        } else if (column instanceof Cast cast
                && cast.dataType() instanceof LongType
                && cast.child().dataType() instanceof IntegerType) {
            return indexOf(cast.child(), read);
        }
        return IntStream.range(0, read.size())
                .filter(index -> column.semanticEquals(read.get(index)))
                .findFirst()
                .orElse(-1);
    }

    private static Iterator<InternalRow> rows(ColumnarBatch batch, int[] columns) {
        return new ColumnarBatch(
                        Arrays.stream(columns).mapToObj(batch::column).toArray(ColumnVector[]::new), batch.numRows())
                .rowIterator();
    }
}
