import { MessageCircleQuestion } from 'lucide-react';
import type { ReactNode } from 'react';
import type { QuestionPage } from '../../api/operating';
import { LIVE, useApi } from '../api/queries';
import { Page } from '../components/page';
import { Empty, Loaded } from '../components/states';
import { Pager, useCursor } from '../components/table';
import { Ago, Countdown } from '../components/time';
import { clip } from '../components/values';
import { withQuery } from '../navigation';
import { RunLink } from '../runs/run-table';
import { AnswerForm } from './answer-form';

export function QuestionsPage(): ReactNode {
  const query = useApi<QuestionPage>(withQuery('/v1/questions', { cursor: useCursor() }), {
    every: 2 * LIVE,
  });
  return (
    <Page title="Questions" about="Runs that wait for a person. The first answer counts.">
      <div className="panel">
        <Loaded query={query}>
          {({ questions, nextCursor }) => (
            <>
              {questions.length === 0 && (
                <Empty icon={MessageCircleQuestion} title="No open questions">
                  A flow puts one here with <code>ask</code>, and waits for the answer.
                </Empty>
              )}
              <ul className="list">
                {questions.map((question) => (
                  <li key={question.id}>
                    <div className="grow">
                      <h2>{clip(question.title, 2000)}</h2>
                      <div className="row muted small">
                        <RunLink id={question.runId} flow={question.flow} />
                        <span>
                          asked <Ago time={question.createdAt} />
                        </span>
                        {question.until && <Countdown time={question.until} />}
                      </div>
                      <AnswerForm question={question} />
                    </div>
                  </li>
                ))}
              </ul>
              <Pager next={nextCursor} />
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
