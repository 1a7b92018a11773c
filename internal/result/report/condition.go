package report

import (
	"bfdverify/internal/property"
	"bfdverify/model"
)

// A condition is a property's definition, as far as the page shows it.
type condition struct {
	Property model.Property    `json:"property"`
	Left     string            `json:"left"`
	Relation property.Relation `json:"relation"`
	Right    string            `json:"right"`
	Columns  []string          `json:"columns"`
	Title    string            `json:"title,omitempty"` // if it is more than the property's name
}

// conditions returns the condition of every property, in order.
func conditions() ([]condition, error) {
	all, err := property.All()
	var list []condition
	for _, p := range all {
		list = append(list, newCondition(p))
	}
	return list, err
}

func newCondition(p *property.Definition) condition {
	return condition{p.Name, p.Left.String(), p.Relation, p.Right.String(), property.Notations(p.StepColumns()), ""}
}

// ownCondition returns the condition of a property that was asked to a degree, and nil for any other.
func ownCondition(p *property.Definition) *condition {
	if p.To == nil {
		return nil
	}
	c := newCondition(p)
	c.Title = p.Title()
	return &c
}
