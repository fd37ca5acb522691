package api

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"strconv"

	"github.com/go-json-experiment/json"

	"frontage/internal/api/contract"
	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/engine/study"
	"frontage/internal/store"
	"frontage/internal/support/fault"
)

func (s *server) withStudy(w http.ResponseWriter, r *http.Request, id string, write func(catalog.Owner, *study.Report) error) {
	s.withResult(w, r, store.Study, id, func(owner catalog.Owner) error {
		report, err := s.Catalog.Study(r.Context(), owner)
		if err != nil {
			return err
		}
		return write(owner, report)
	})
}

func (s *server) studyReport(w http.ResponseWriter, r *http.Request, id string, get func(*study.Report) (any, error)) {
	s.withStudy(w, r, id, func(owner catalog.Owner, report *study.Report) error {
		value, err := get(report)
		if err == nil {
			reply.Stream(w, r, owner.Site.Uses.Naming(value)) // each sample repeats the base's block rules, which may be long
		}
		return err
	})
}

func (s *server) GetPareto(w http.ResponseWriter, r *http.Request, id string, _ contract.GetParetoParams) {
	s.studyReport(w, r, id, func(report *study.Report) (any, error) { return report.Pareto(), nil })
}

func (s *server) GetCorrelations(w http.ResponseWriter, r *http.Request, id string, _ contract.GetCorrelationsParams) {
	s.studyReport(w, r, id, func(report *study.Report) (any, error) { return report.Correlations, nil })
}

func (s *server) GetSensitivity(w http.ResponseWriter, r *http.Request, id string, _ contract.GetSensitivityParams) {
	s.studyReport(w, r, id, func(report *study.Report) (any, error) { return report.Sensitivity, nil })
}

func (s *server) ListSamples(w http.ResponseWriter, r *http.Request, id string, params contract.ListSamplesParams) {
	s.studyReport(w, r, id, func(report *study.Report) (any, error) {
		size, err := pageSize(params.Limit)
		if err != nil {
			return nil, err
		}
		offset, err := atLeast("offset", params.Offset, 0)
		if err != nil {
			return nil, err
		}
		indexAt := func(place int) int { return place }
		if order := params.Order; order != nil && !order.Valid() {
			return nil, reply.BadParameter("order", "%s", fault.Unknown("order", string(*order), []string{"index", "rank"}))
		} else if order != nil && *order == "rank" {
			ranked := report.ByRank()
			indexAt = func(place int) int { return int(ranked[place]) }
		}
		var page list
		offset = min(offset, len(report.Samples))
		end := min(offset+size, len(report.Samples))
		for place := offset; place < end; place++ {
			page.Items = append(page.Items, report.Sample(indexAt(place)))
		}
		if end < len(report.Samples) {
			page.Next = new(reply.URLWith(r, "offset", strconv.Itoa(end)))
		}
		return page, nil
	})
}

// GetSamplesCSV has no cell to guard against formulas: a use's name is the only text of the caller's, and is a plain word.
func (s *server) GetSamplesCSV(w http.ResponseWriter, r *http.Request, id string, _ contract.GetSamplesCSVParams) {
	s.withStudy(w, r, id, func(owner catalog.Owner, report *study.Report) error {
		if reply.Fresh(w, r, id+"/samples.csv") {
			return nil
		}
		w.Header().Set("Content-Type", csvType)
		attach(w, owner, "_samples.csv")
		rows := csv.NewWriter(w)
		defer rows.Flush()
		// Writing fails only when the caller has left.
		listening := rows.Write(report.CSVHeader()) == nil
		for index := 0; listening && index < len(report.Samples); index++ {
			listening = rows.Write(report.CSVRow(index)) == nil
		}
		return nil
	})
}

func checkSample(report *study.Report, index int) error {
	if index < 0 || index >= len(report.Samples) {
		return fault.New(fault.NotFound, "there is no sample %d: this study's samples have the indexes 0 to %d", index, len(report.Samples)-1)
	}
	return nil
}

func (s *server) GetSample(w http.ResponseWriter, r *http.Request, id string, index int, _ contract.GetSampleParams) {
	s.studyReport(w, r, id, func(report *study.Report) (any, error) {
		if err := checkSample(report, index); err != nil {
			return nil, err
		}
		return report.Sample(index), nil
	})
}

func (s *server) RunSample(w http.ResponseWriter, r *http.Request, id string, index int, _ contract.RunSampleParams) {
	s.withStudy(w, r, id, func(owner catalog.Owner, report *study.Report) error {
		if err := checkSample(report, index); err != nil {
			return err
		}
		policy := report.Policy(index)
		policy.Name = fmt.Sprintf("Sample %d", index)
		body, err := json.Marshal(&policy)
		if err != nil {
			return err
		}
		// The run must keep the same observed blocks as the sample did.
		site := *owner.Site
		site.ObservedRevision = owner.Job.ObservedRevision
		return s.submit(w, r, store.Run, &site, body)
	})
}
