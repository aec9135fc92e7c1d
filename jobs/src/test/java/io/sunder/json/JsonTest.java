package io.sunder.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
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
            assertThat(Json.parse(json)).isEqualTo(Map.of(text, text));
            assertThat(json).doesNotContain("<");
        }
    }

    @Test
    void keepsTheLayoutThatReceiptsHashed() {
        assertThat(Json.write(List.of("a\n\u007f\u009f\"é/", List.of(), Map.of(), Map.of("k", 1.5), Double.NaN)))
                .isEqualTo(
                        "[\n  \"a\\u000a\\u007f\\u009f\\\"é/\",\n  [],\n  {},\n  {\n    \"k\": 1.5\n  },\n  null\n]");
    }
}
