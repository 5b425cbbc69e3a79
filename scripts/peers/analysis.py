"""PanQEC's analysis of a result file."""

import warnings

from harness import serve


def analyse(path):
    warnings.simplefilter("ignore")
    from panqec.analysis import Analysis

    analysis = Analysis(path)
    points = [
        {
            "d": int(row.d),
            "p": round(float(row.error_rate), 9),
            "total": [float(row.p_est), float(row.p_se)],
            "word": [float(row.p_word_est), float(row.p_word_se)],
            "qubits": row.single_qubit_p_est.tolist(),
        }
        for row in analysis.get_results().itertuples()
    ]
    fit = analysis.thresholds.iloc[0]
    return {"points": points, "threshold": float(fit.p_th_fss), "se": float(fit.p_th_fss_se)}


serve(analyse=analyse)
