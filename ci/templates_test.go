package ci_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"regexp"
	"testing"

	"go.yaml.in/yaml/v3"
)

func TestTemplatesAreYAMLAndSetWhatTheirScriptReads(t *testing.T) {
	for job, systems := range map[string][]string{"gate": {"github", "gitlab"}, "nightly": {"github", "gitlab", "kubernetes"}} {
		script, err := os.ReadFile(job + ".sh")
		if err != nil {
			t.Fatal(err)
		}
		for _, system := range systems {
			name := job + "-" + system + ".yml"
			text, err := os.ReadFile(name)
			for decoder := yaml.NewDecoder(bytes.NewReader(text)); err == nil; {
				err = decoder.Decode(new(map[string]yaml.Node))
			}
			if !errors.Is(err, io.EOF) || !regexp.MustCompile(`CCSPEC_TARGET|gate\.sh exec:`).Match(text) {
				t.Errorf("%s: error %v, or no target", name, err)
			}
			for _, setting := range regexp.MustCompile(`CCSPEC_[A-Z_]+`).FindAllString(string(text), -1) {
				if !bytes.Contains(script, []byte("${"+setting+":")) {
					t.Errorf("%s sets %s, which the script does not read", name, setting)
				}
			}
		}
	}
}
