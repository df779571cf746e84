package org.gemtrack.spark;

import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import scala.Tuple3;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/** Adds the SQL function {@code find_tracks} to a session that names this class in {@code spark.sql.extensions}. */
public final class Extensions extends AbstractFunction1<SparkSessionExtensions, BoxedUnit> {
    private static final String USAGE =
            "_FUNC_(hits[, settings]) - Returns the tracks among one event's hits, which are a struct of lists or a list of structs.";

    /** Spark calls this. */
    public Extensions() {}

    @Override
    public BoxedUnit apply(SparkSessionExtensions extensions) {
        extensions.injectFunction(new Tuple3<>(
                new FunctionIdentifier(FindTracks.NAME),
                new ExpressionInfo(
                        Extensions.class.getName(), null, FindTracks.NAME, USAGE, "", "", "", "", "", "", "java_udf"),
                arguments -> CallerSession.call(() -> FindTracks.of(arguments.toList()))));
        return BoxedUnit.UNIT;
    }
}
