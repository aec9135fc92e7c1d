package io.sunder.spark;

import io.sunder.batch.runner.Runner;
import org.apache.spark.SparkConf;

/** The service by which sunder batch finds Spark. */
public final class SparkCluster implements Runner.Cluster {
    public SparkCluster() {}

    @Override
    public Runner runner(String master) {
        return new SparkRunner(new SparkConf().setMaster(master).setIfMissing("spark.app.name", "sunder"));
    }
}
