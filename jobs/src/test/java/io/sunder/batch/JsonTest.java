package io.sunder.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.run.Json;
import java.io.IOException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonTest {
    @Test
    void anyTextSurvivesWritingAndCannotEndAScript() throws IOException {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            String text = new String(random.ints(12, 0, 0x100).toArray(), 0, 12) + "</script>\uD83C\uDFBB";
            String json = Json.write(Map.of(text, text));
            assertThat(JsonReader.object(json)).isEqualTo(Map.of(text, text));
            assertThat(json).doesNotContain("<");
        }
        assertThat(Json.write(new double[] {1.5, Double.NaN})).isEqualTo("[1.5, null]");
    }
}
