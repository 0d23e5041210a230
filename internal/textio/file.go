package textio

import "github.com/spinglass/spinglass/internal/fault"

// ReadFile is [ReadAll] for a file that the user named. Its errors name the file.
func ReadFile(path string, limit int) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	text, err := ReadAll(file, limit)
	if err != nil {
		return nil, fault.Inputf("%s: %w", path, err)
	}
	return text, nil
}
