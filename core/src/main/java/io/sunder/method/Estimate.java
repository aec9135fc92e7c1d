package io.sunder.method;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a method found in one block.
 *
 * @param sources [source][past + sample]: the dry sources
 * @param past how many samples before the block's first the sources start; their reverberation reaches into it
 * @param images [source][microphone][sample], from a method whose images are more than its sources convolved
 * @param layers parts that add up to the sources, shaped like them, by name; written as tracks NAME-LAYER
 */
@SuppressWarnings("ArrayRecordComponent")
public record Estimate(float[][] sources, int past, float @Nullable [][][] images, Map<String, float[][]> layers) {
    public Estimate(float[][] sources, int past) {
        this(sources, past, null, Map.of());
    }
}
